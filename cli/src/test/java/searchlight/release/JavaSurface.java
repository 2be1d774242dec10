package searchlight.release;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** What another program can do with our classes, as lines of which a compatible change removes none. */
final class JavaSurface {
    /** Marks the one kind of line that a compatible change cannot add to a released type, either. */
    static final String DEMANDS = ": demands ";

    private JavaSurface() {}

    /** A checkout's sources name the classes, and the class path has them. */
    static Stream<String> of(Path checkout) throws IOException, ClassNotFoundException {
        List<Class<?>> types = new ArrayList<>();
        try (Stream<Path> modules = Files.list(checkout)) {
            for (Path sources : modules.map(module -> module.resolve("src/main/java"))
                    .filter(Files::isDirectory)
                    .toList()) {
                for (String name : classNames(sources)) {
                    types.add(Class.forName(name, false, JavaSurface.class.getClassLoader()));
                }
            }
        }
        return types.stream().flatMap(JavaSurface::of);
    }

    static Stream<String> of(Class<?> type) {
        if (!isVisible(type.getModifiers())) {
            return Stream.empty();
        }
        String name = type.getName();
        List<String> lines = new ArrayList<>(List.of(name + ": public"));
        if (isOpen(type)) {
            lines.add(name + (type.isInterface() ? ": can be implemented" : ": can be extended"));
            methods(type)
                    .filter(method -> Modifier.isAbstract(method.getModifiers()))
                    .forEach(method -> lines.add(name + DEMANDS + signature(method)));
        }
        lineage(type)
                .filter(above -> above != type && above != Object.class && isVisible(above.getModifiers()))
                .forEach(above -> lines.add(name + ": is a " + above.getName()));
        Stream.of(type.getDeclaredConstructors())
                .filter(constructor -> isVisible(constructor.getModifiers()))
                .forEach(constructor -> lines.add(name + ": " + modifiers(constructor) + "new" + call(constructor)));
        methods(type).forEach(method -> lines.add(name + ": " + signature(method)));
        lineage(type)
                .filter(JavaSurface::isOurs)
                .flatMap(owner -> Stream.of(owner.getDeclaredFields()))
                .filter(field -> isVisible(field.getModifiers()))
                .forEach(field -> lines.add(name + ": " + signature(field)));
        return Stream.concat(
                lines.stream().map(JavaSurface::shorten),
                Stream.of(type.getDeclaredClasses()).flatMap(JavaSurface::of));
    }

    static String shorten(String text) {
        return text.replaceAll("\\b(searchlight|java\\.lang|java\\.util)\\.", "");
    }

    /** A method that a library's supertype declares comes with that supertype, whether or not we override it. */
    private static Stream<Method> methods(Class<?> type) {
        List<Method> theirs = lineage(type)
                .filter(above -> !isOurs(above))
                .flatMap(above -> Stream.of(above.getDeclaredMethods()))
                .filter(method -> isVisible(method.getModifiers()) && !Modifier.isStatic(method.getModifiers()))
                .toList();
        return Stream.concat(
                        Stream.of(type.getMethods()),
                        Stream.of(type.getDeclaredMethods())
                                .filter(method -> isOpen(type) && Modifier.isProtected(method.getModifiers())))
                .filter(method -> isOurs(method.getDeclaringClass()) && !method.isSynthetic())
                .filter(method -> theirs.stream().noneMatch(other -> overrides(method, other)));
    }

    private static boolean overrides(Method method, Method other) {
        if (!method.getName().equals(other.getName()) || method.getParameterCount() != other.getParameterCount()) {
            return false;
        }
        for (int i = 0; i < method.getParameterCount(); i++) {
            if (!other.getParameterTypes()[i].isAssignableFrom(method.getParameterTypes()[i])) {
                return false;
            }
        }
        return true;
    }

    private static Stream<Class<?>> lineage(Class<?> type) {
        Stream<Class<?>> parents = Stream.concat(Stream.of(type.getInterfaces()), Stream.of(type.getSuperclass()));
        return Stream.concat(Stream.of(type), parents.filter(Objects::nonNull).flatMap(JavaSurface::lineage));
    }

    private static String signature(Method method) {
        return modifiers(method) + method.getGenericReturnType().getTypeName() + " " + method.getName() + call(method);
    }

    private static String signature(Field field) {
        return modifiers(field) + (Modifier.isFinal(field.getModifiers()) ? "final " : "")
                + field.getGenericType().getTypeName() + " " + field.getName();
    }

    private static String call(Executable member) {
        String thrown = Stream.of(member.getExceptionTypes())
                .filter(type -> !RuntimeException.class.isAssignableFrom(type))
                .map(Class::getName)
                .sorted()
                .collect(joining(", "));
        return Stream.of(member.getGenericParameterTypes())
                        .map(Type::getTypeName)
                        .collect(joining(", ", "(", ")"))
                + (member.isVarArgs() ? " varargs" : "")
                + (thrown.isEmpty() ? "" : " throws " + thrown);
    }

    private static String modifiers(Member member) {
        return (Modifier.isProtected(member.getModifiers()) ? "protected " : "")
                + (Modifier.isStatic(member.getModifiers()) ? "static " : "");
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private static boolean isOpen(Class<?> type) {
        return !Modifier.isFinal(type.getModifiers()) && !type.isSealed() && !type.isEnum();
    }

    private static boolean isOurs(Class<?> type) {
        return type.getName().startsWith("searchlight.");
    }

    private static List<String> classNames(Path sources) throws IOException {
        try (Stream<Path> files = Files.walk(sources)) {
            return files.map(file -> sources.relativize(file).toString())
                    .filter(file -> file.endsWith(".java") && !file.endsWith("-info.java"))
                    .map(file -> file.replaceFirst("\\.java$", "").replaceAll("[/\\\\]", "."))
                    .toList();
        }
    }
}

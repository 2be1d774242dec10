package searchlight.classify;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtProvider;
import ai.onnxruntime.OrtSession;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;

/** Starts ONNX Runtime's native library, once in a process, and says how its sessions are to run. */
final class OnnxLibrary {
    private static final System.Logger LOG = System.getLogger(OnnxLibrary.class.getName());

    private static @Nullable OrtEnvironment environment;
    /** A class that failed to load gives another, emptier error from then on. */
    private static @Nullable String unloadable;

    private OnnxLibrary() {}

    static synchronized OrtEnvironment environment() {
        if (environment == null && unloadable == null) {
            try {
                environment = start();
            } catch (OrtException | LinkageError e) {
                unloadable = String.valueOf((e.getCause() == null ? e : e.getCause()).getMessage());
            }
        }
        if (environment == null) {
            throw new BadInputException("ONNX Runtime cannot be started: " + unloadable + ". It is unpacked into "
                    + System.getProperty("java.io.tmpdir") + ", which must have room and allow programs to run;"
                    + " name another folder with JAVA_OPTS=-Djava.io.tmpdir=DIR, or use --classifier none");
        }
        return environment;
    }

    /** With one thread there is no pool, and so nothing spins between candidates. */
    static OrtSession.SessionOptions options(OptionalInt gpu) throws OrtException {
        OrtEnvironment unused = environment();
        OrtSession.SessionOptions options = new OrtSession.SessionOptions();
        options.setIntraOpNumThreads(1);
        options.setInterOpNumThreads(1);
        options.setSessionLogLevel(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
        if (gpu.isPresent() && hasCuda()) {
            try {
                options.addCUDA(gpu.getAsInt());
            } catch (OrtException e) {
                LOG.log(Level.WARNING, "The model runs on the CPU: " + e.getMessage());
            }
        }
        return options;
    }

    /** Where the library was unpacked. ONNX Runtime has no public way to ask. */
    static Path unpackedFolder() throws ReflectiveOperationException {
        Field folder = Class.forName("ai.onnxruntime.OnnxRuntime").getDeclaredField("tempDirectory");
        folder.setAccessible(true);
        return (Path) folder.get(null);
    }

    /** Failures reach us as exceptions, so the library need not print them too. */
    private static OrtEnvironment start() throws OrtException {
        OrtEnvironment started = OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL, "searchlight");
        started.setTelemetry(false);
        // The CUDA provider is unpacked into the same folder later.
        if (!hasCuda()) {
            deleteUnpacked();
        }
        return started;
    }

    /** Only a package built with the profile onnx-gpu has this provider. */
    private static boolean hasCuda() {
        return OrtEnvironment.getAvailableProviders().contains(OrtProvider.CUDA);
    }

    /** A loaded library needs its file no more. ONNX Runtime would leave the folder after any run, and 24 MB after a kill. */
    private static void deleteUnpacked() {
        try (Stream<Path> files = Files.list(unpackedFolder())) {
            for (Path file : files.toList()) {
                Files.delete(file);
            }
            Files.delete(unpackedFolder());
        } catch (IOException | ReflectiveOperationException e) {
            LOG.log(Level.DEBUG, "ONNX Runtime's unpacked library stays until the process ends", e);
        }
    }
}

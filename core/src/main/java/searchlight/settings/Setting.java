package searchlight.settings;

import static searchlight.text.Numbers.plain;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import searchlight.domain.BadInputException;
import searchlight.text.Faults;
import searchlight.text.Numbers;

/**
 * One search setting: the flag {@code --key}, or {@code key} in a settings file.
 *
 * @param label what stands for its value in the help
 * @param resolver runs once, where the user gave the value, and puts a small file's content in place of its name, so that
 *     the setting means the same on every machine of a cluster
 * @param parser turns resolved text into the value, or throws {@link BadInputException} with what was expected
 */
public record Setting<T>(
        String key,
        String label,
        String defaultText,
        String help,
        UnaryOperator<String> resolver,
        Function<String, T> parser) {

    public static <T> Setting<T> of(
            String key, String label, String defaultText, String help, Function<String, T> parser) {
        return new Setting<>(key, label, defaultText, help, UnaryOperator.identity(), parser);
    }

    /** A number between two limits, both allowed. */
    public static Setting<Double> number(String key, double byDefault, double min, double max, String help) {
        String expected = "a number from " + plain(min) + " to " + plain(max);
        return of(
                key,
                "N",
                plain(byDefault),
                help,
                text -> within(text, min, max, expected).doubleValue());
    }

    /** A whole number between two limits, both allowed. */
    public static Setting<Integer> whole(String key, int byDefault, int min, int max, String help) {
        String expected = "a whole number from " + min + " to " + max;
        return of(key, "N", Integer.toString(byDefault), help, text -> {
            BigDecimal value = within(text, min, max, expected);
            if (value.stripTrailingZeros().scale() > 0) {
                throw refusal(expected, text);
            }
            return value.intValue();
        });
    }

    /** One of an enum's constants, spelt in lower case. */
    public static <E extends Enum<E>> Setting<E> choice(String key, E byDefault, String help) {
        E[] constants = byDefault.getDeclaringClass().getEnumConstants();
        String label = Arrays.stream(constants).map(Setting::spelling).collect(Collectors.joining("|"));
        return of(
                key,
                label,
                spelling(byDefault),
                help,
                text -> Arrays.stream(constants)
                        .filter(constant -> spelling(constant).equalsIgnoreCase(text))
                        .findFirst()
                        .orElseThrow(() -> refusal(label.replace("|", " or "), text)));
    }

    /** A stage or an output that is either on or off. */
    public static Setting<Boolean> toggle(String key, boolean byDefault, String help) {
        return of(key, "on|off", byDefault ? "on" : "off", help, text -> switch (text.toLowerCase(Locale.ROOT)) {
            case "on", "true", "yes" -> true;
            case "off", "false", "no" -> false;
            default -> throw refusal("on or off", text);
        });
    }

    public Setting<T> resolvedBy(UnaryOperator<String> newResolver) {
        return new Setting<>(key, label, defaultText, help, newResolver, parser);
    }

    private static BigDecimal within(String text, double min, double max, String expected) {
        if (Numbers.isNumber(text)) {
            BigDecimal value = Numbers.parse(text);
            if (value.doubleValue() >= min && value.doubleValue() <= max) {
                return value;
            }
        }
        throw refusal(expected, text);
    }

    private static BadInputException refusal(String expected, String text) {
        return new BadInputException("expected " + expected + ", not " + Faults.quote(text));
    }

    private static String spelling(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

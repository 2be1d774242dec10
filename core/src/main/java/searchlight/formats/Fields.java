package searchlight.formats;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import searchlight.domain.BadInputException;
import searchlight.text.Faults;

/** A header's fields as text, in the file's order. Asking for one checks it, and a refusal names the file and the field. */
final class Fields {
    private final String file;
    private final Map<String, String> values = new LinkedHashMap<>();

    Fields(String file) {
        this.file = file;
    }

    String file() {
        return file;
    }

    void put(String key, String value) {
        values.put(key, value);
    }

    Map<String, String> asMap() {
        return Collections.unmodifiableMap(values);
    }

    /** Whether the field has a value; {@code *} and {@code NA} are how writers say that they have none. */
    boolean has(String key) {
        return !text(key).matches("|\\*|NA");
    }

    String text(String key) {
        return values.getOrDefault(key, "").strip();
    }

    double number(String key, double min, double max) {
        if (!has(key)) {
            throw fault("the header has no " + key + "; add it");
        }
        double value = numberOr(key, Double.NaN);
        if (!(value >= min && value <= max)) {
            throw refusal(key, "a number from " + plain(min) + " to " + plain(max));
        }
        return value;
    }

    /** For fields that the search can do without: anything but a finite number counts as absent. */
    double numberOr(String key, double byDefault) {
        try {
            double value = Double.parseDouble(text(key).replace('D', 'E'));
            return Double.isFinite(value) ? value : byDefault;
        } catch (NumberFormatException e) {
            return byDefault;
        }
    }

    long whole(String key, long min, long max) {
        double value = number(key, (double) min, (double) max);
        if (value != Math.rint(value)) {
            throw refusal(key, "a whole number");
        }
        return (long) value;
    }

    int count(String key, int min, int max) {
        return (int) whole(key, min, max);
    }

    BadInputException refusal(String key, String expected) {
        return fault(key + " is " + Faults.quote(text(key)) + " but must be " + expected + "; correct the header");
    }

    BadInputException fault(String what) {
        return new BadInputException(file + ": " + what);
    }

    /** The refusal of a file that holds nothing to search. */
    BadInputException noSpectra(String what, String remedy) {
        return NoSpectra.refusal(file + ": " + what, remedy);
    }

    static String plain(double value) {
        return Double.isFinite(value) && Math.abs(value) < 1e19
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : Double.toString(value);
    }
}

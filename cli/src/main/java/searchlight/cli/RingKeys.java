package searchlight.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import searchlight.domain.BadInputException;
import searchlight.rings.SpotlightLayout;
import searchlight.text.Faults;

/** A mixin with the keys of SPOTLIGHT's two segments. */
final class RingKeys {
    @Option(
            names = "--data-key",
            paramLabel = "KEY",
            order = HelpPage.RINGS,
            description = "The key of SPOTLIGHT's ring, in decimal or after 0x. Default: 1034 for tel, 2032 for frb.")
    @Nullable
    String data;

    @Option(
            names = "--header-key",
            paramLabel = "KEY",
            order = HelpPage.RINGS,
            description = "The key of its header. Default: 1050.")
    @Nullable
    String header;

    int dataKey(SpotlightLayout layout) {
        return data == null ? layout.key() : parse("--data-key", data, 10);
    }

    int headerKey() {
        return header == null ? SpotlightLayout.HEADER_KEY : parse("--header-key", header, 10);
    }

    /** Key 0 is no ring's: it asks the system for a private segment. */
    static int parse(String what, String typed, int radix) {
        boolean marked = typed.startsWith("0x") || typed.startsWith("0X");
        try {
            int key = Integer.parseUnsignedInt(marked ? typed.substring(2) : typed, marked ? 16 : radix);
            if (key != 0 && key != -1) {
                return key;
            }
        } catch (NumberFormatException e) {
            throw badKey(what, typed, radix);
        }
        throw badKey(what, typed, radix);
    }

    private static BadInputException badKey(String what, String typed, int radix) {
        return new BadInputException(what + ": expected a key above 0, such as "
                + (radix == 16 ? "dada in hexadecimal" : "1034 or 0x40a") + ", not " + Faults.quote(typed));
    }
}

package searchlight.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Random;
import java.util.logging.Level;
import java.util.logging.Logger;
import searchlight.domain.BadInputException;

/** Feeds a parser damaged copies of a good input. It may take them or refuse them, and may do nothing else. */
public final class Fuzz {
    /** Set the system property {@code fuzz.rounds} for a longer run. */
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 1000);

    private static final List<String> TOKENS = List.of(
            "0",
            "-1",
            "1",
            "9",
            "99999999999",
            "1e308",
            "1e-320",
            "e999999999",
            "NaN",
            "NA",
            "*",
            ".",
            ",",
            ";",
            ":",
            "-",
            "\"",
            "'",
            "#",
            "=",
            "[",
            "{",
            "(",
            "&a ",
            "*a",
            "!!",
            "\\",
            "\n",
            "\t",
            " ",
            "\0\0\0\0",
            "\u2212",
            "\uD83D\uDE00");

    public interface Parser {
        void parse(byte[] bytes) throws Exception;
    }

    private Fuzz() {}

    /** Damages the first {@code reach} bytes. Fails too if every copy is taken or every one refused. */
    public static void run(byte[] good, int reach, Parser parser) {
        Logger ours = Logger.getLogger("searchlight");
        Level level = ours.getLevel();
        ours.setLevel(Level.OFF); // hundreds of the copies are no longer UTF-8
        try {
            feed(good, reach, parser);
        } finally {
            ours.setLevel(level);
        }
    }

    private static void feed(byte[] good, int reach, Parser parser) {
        int refused = 0;
        for (int seed = 0; seed < ROUNDS; seed++) {
            Random random = new Random(seed * 0x9E3779B97F4A7C15L);
            byte[] bytes = good;
            for (int edits = 1 + random.nextInt(3); edits > 0 && bytes.length > 0; edits--) {
                bytes = damage(bytes, position(bytes, reach, random), random);
            }
            try {
                parser.parse(bytes);
            } catch (BadInputException e) {
                refused++;
            } catch (Exception e) {
                throw new AssertionError("the damage of seed " + seed + " gave a foreign error", e);
            }
        }
        if (refused == 0 || refused == ROUNDS) {
            throw new AssertionError(refused + " of " + ROUNDS + " were refused, so the damage tested little");
        }
    }

    /** Prefers what is not blank, since FITS headers mostly are. */
    private static int position(byte[] bytes, int reach, Random random) {
        int at = 0;
        for (int tries = 0; tries < 10; tries++) {
            at = random.nextInt(Math.min(reach, bytes.length));
            if (bytes[at] != ' ') {
                break;
            }
        }
        return at;
    }

    private static byte[] damage(byte[] bytes, int at, Random random) {
        byte[] put = switch (random.nextInt(4)) {
            case 0 -> new byte[] {(byte) random.nextInt()};
            case 1 -> new byte[] {-1, -1, -1, (byte) (random.nextBoolean() ? 0x7F : -1)};
            default -> TOKENS.get(random.nextInt(TOKENS.size())).getBytes(UTF_8);
        };
        int taken = switch (random.nextInt(12)) {
            case 0 -> bytes.length;
            case 1 -> 0;
            case 2 -> random.nextInt(20);
            default -> put.length;
        };
        int resume = Math.min(bytes.length, at + taken);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(bytes, 0, at);
        out.writeBytes(put);
        out.write(bytes, resume, bytes.length - resume);
        return out.toByteArray();
    }
}

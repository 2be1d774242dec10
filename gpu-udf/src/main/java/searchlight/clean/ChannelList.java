package searchlight.clean;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import searchlight.clean.ChannelMask.Range;
import searchlight.clean.ChannelMask.Unit;
import searchlight.domain.BadInputException;
import searchlight.text.Faults;

/**
 * Channel numbers with no unit, as other tools write them. A list with a colon in it is PRESTO's, whose ranges are
 * {@code first:last[:step]} and whose channel 0 is the lowest frequency, whatever the file's order.
 */
final class ChannelList {
    /** NumPy saves whole numbers as 1.000000000000000000e+02 unless it is told otherwise. */
    private static final String NUMBER = "(\\d++(?:\\.\\d*+)?+(?:[eE]\\+?\\d{1,2})?+)";

    private static final Pattern ITEM =
            Pattern.compile(NUMBER + "(?:[-\u2013]" + NUMBER + "|:" + NUMBER + "(?::" + NUMBER + ")?)?");
    private static final Pattern SEPARATORS = Pattern.compile("[\\s\u00a0,;\"\\[\\]]++");

    private ChannelList() {}

    /** Whether the text has numbers, and no words. */
    static boolean isOne(String text) {
        List<String> items = items(text);
        return !items.isEmpty() && items.stream().allMatch(ITEM.asMatchPredicate());
    }

    /** How many items each line has, if there are several lines and all have as many; otherwise 0. */
    static int columns(String text) {
        List<Integer> counts = text.lines()
                .map(line -> items(line).size())
                .filter(count -> count > 0)
                .toList();
        return counts.size() > 1 && counts.stream().distinct().count() == 1 && !text.contains(":") ? counts.get(0) : 0;
    }

    static List<Range> parse(String text) {
        Unit unit = text.contains(":") ? Unit.PRESTO : Unit.UNSTATED;
        List<Range> ranges = new ArrayList<>();
        for (String item : items(text)) {
            Matcher parts = ITEM.matcher(item);
            if (!parts.matches()) {
                throw new BadInputException(Faults.quote(item) + " is not a channel's number");
            }
            int one = whole(parts.group(1));
            String last = parts.group(2) != null ? parts.group(2) : parts.group(3);
            int other = last == null ? one : whole(last);
            int step = parts.group(4) == null ? 1 : whole(parts.group(4));
            if (step == 0) {
                throw new BadInputException(Faults.quote(item) + " has a step of 0");
            }
            ranges.add(new Range(Math.min(one, other), Math.max(one, other), step, unit));
        }
        if (ranges.size() > 2 && ranges.stream().allMatch(range -> range.high() <= 1)) {
            throw new BadInputException("a 0 or 1 for each channel does not say which of them means bad;"
                    + " list the numbers of the channels to leave out");
        }
        return ranges;
    }

    private static List<String> items(String text) {
        return SEPARATORS
                .splitAsStream(text.replaceAll("(?<=\\d)\\h*+([-:\u2013])\\h*+", "$1"))
                .filter(item -> !item.isEmpty())
                .toList();
    }

    private static int whole(String text) {
        double value = Double.parseDouble(text);
        if (value != Math.rint(value) || value > MaskText.HIGHEST) {
            throw new BadInputException(
                    Faults.quote(text) + " is not a channel's number; give a frequency its unit, as in 600.5MHz");
        }
        return (int) value;
    }
}

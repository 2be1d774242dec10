package searchlight.clean;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import searchlight.clean.ChannelMask.Range;
import searchlight.clean.ChannelMask.Unit;
import searchlight.domain.BadInputException;
import searchlight.text.Column;
import searchlight.text.Faults;
import searchlight.text.Numbers;
import searchlight.text.Table;
import searchlight.text.TextFile;

/** What {@code --zap} takes: ranges with their units, a {@link ChannelList}, a file of either, or a table with headings. */
final class MaskText {
    private static final String NUMBER = "(\\d+(?:[.,]\\d+)?)";
    private static final String UNIT = "(mhz|channels?|chans?|ch)?";
    private static final Pattern RANGE = Pattern.compile("\\G[\\s,;]*+" + UNIT + "\\s*+" + NUMBER + "\\s*+" + UNIT
            + "(?:\\s*+(?:[-:\u2013\u2212]|to|\\.\\.)\\s*+" + NUMBER + "\\s*+" + UNIT + ")?");

    /** As in 1400,1420MHz: two frequencies, or one with a decimal comma. */
    private static final Pattern MAYBE_A_LIST = Pattern.compile("\\d+,[1-9]\\d{2,}");

    private static final Pattern STARTS_WITH_RANGE =
            Pattern.compile("(?im)^[ \t\"]*+(ch[a-z]* ?\\d|\\d[-\\d.,: \u2013]*+(mhz|ch))");
    static final double HIGHEST = 1e6;

    private static final List<Column> IN_MHZ = List.of(
            Column.required("low_mhz", "from_mhz", "start_mhz", "min_mhz", "frequency_mhz", "freq_mhz", "mhz"),
            Column.optional("high_mhz", "to_mhz", "end_mhz", "stop_mhz", "max_mhz"));
    private static final List<Column> IN_CHANNELS = List.of(
            Column.required("low_channel", "first_channel", "start_channel", "low_chan", "channel", "channels", "chan"),
            Column.optional("high_channel", "last_channel", "end_channel", "stop_channel", "high_chan"));

    private static final List<Column> IN_CHANNEL_RANGES = List.of(
            IN_CHANNELS.get(0),
            Column.required("high_channel", "last_channel", "end_channel", "stop_channel", "high_chan"));

    private MaskText() {}

    static List<Range> parse(String text) {
        if (text.equalsIgnoreCase("none")) {
            return List.of();
        }
        return ChannelList.isOne(text) ? ChannelList.parse(text) : rangesIn(text, ", or only channel numbers");
    }

    /** Puts a file's ranges in place of its name. */
    static String resolve(String text) {
        if (!isFile(text)) {
            sayHowChannelsCount(parse(text));
            return text;
        }
        List<Range> ranges = rangesOfFile(text, TextFile.read(Path.of(text)));
        if (ranges.isEmpty()) {
            warn(text + " names no channel, so none is left out");
            return "none";
        }
        sayHowChannelsCount(ranges);
        return ranges.stream().map(Range::toString).collect(Collectors.joining(", "));
    }

    /** Tools differ in this, and a mask that is the wrong way round shows in nothing else. */
    private static void sayHowChannelsCount(List<Range> ranges) {
        if (ranges.stream().anyMatch(range -> range.unit() == Unit.PRESTO)) {
            warn("reading a list with colons as PRESTO does, with channel 0 at the lowest frequency;"
                    + " for the data's own order, write 100-109ch");
        } else if (ranges.stream().anyMatch(range -> range.unit() == Unit.UNSTATED)) {
            warn("reading numbers with no unit as channels, from 0 in the data's own order;"
                    + " for PRESTO's order, write one of them as a range, such as 100:100");
        }
    }

    private static void warn(String message) {
        System.getLogger(MaskText.class.getName()).log(System.Logger.Level.WARNING, "--zap: " + message);
    }

    private static boolean isFile(String text) {
        try {
            return !text.isEmpty()
                    && (Files.exists(Path.of(text)) || text.contains("/") || text.matches(".*\\.\\p{Alpha}+"));
        } catch (InvalidPathException e) {
            return false;
        }
    }

    private static List<Range> rangesOfFile(String name, String content) {
        String uncommented = content.replaceAll("#.*", "");
        if (isChannelList(content, uncommented)) {
            try {
                return ChannelList.parse(uncommented);
            } catch (BadInputException e) {
                throw new BadInputException(name + ": " + e.getMessage(), e);
            }
        }
        // Among ranges that have their units, a comment such as "# bad channels" is no header.
        if (!STARTS_WITH_RANGE.matcher(content).find()) {
            for (List<Column> columns : List.of(IN_MHZ, IN_CHANNELS)) {
                if (Table.hasHeader(content, columns)) {
                    return Table.parse(name, content, columns).rows().stream()
                            .map(row -> rangeOfRow(row, columns))
                            .toList();
                }
            }
        }
        List<Range> ranges = new ArrayList<>();
        List<String> lines = content.lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            try {
                ranges.addAll(
                        rangesIn(
                                lines.get(i).replaceFirst("#.*", "").replace("\"", ""),
                                ", or one list of channel numbers, or a table under the headings low_mhz and high_mhz, or channel"));
            } catch (BadInputException e) {
                throw new BadInputException(name + ", line " + (i + 1) + ": " + e.getMessage(), e);
            }
        }
        return ranges;
    }

    /** Numbers under a comment that heads them, or in two or three columns, are a table: of ranges, perhaps, or weights. */
    private static boolean isChannelList(String content, String uncommented) {
        if (!ChannelList.isOne(uncommented) || (!uncommented.contains(":") && Table.hasHeader(content, IN_MHZ))) {
            return false;
        }
        int columns = ChannelList.columns(uncommented);
        boolean headed = Table.hasHeader(content, IN_CHANNELS);
        boolean ofRanges = Table.hasHeader(content, IN_CHANNEL_RANGES);
        return !ofRanges && (columns < 2 || (columns > 3 && !headed));
    }

    private static Range rangeOfRow(Table.Row row, List<Column> columns) {
        double low = row.number(columns.get(0));
        double high = row.number(columns.get(1), low);
        try {
            return range(low, high, columns.equals(IN_MHZ));
        } catch (BadInputException e) {
            throw row.fault(String.valueOf(e.getMessage()));
        }
    }

    private static List<Range> rangesIn(String typed, String orElse) {
        String text = typed.toLowerCase(Locale.ROOT).replace('\u00a0', ' ');
        List<Range> ranges = new ArrayList<>();
        Matcher found = RANGE.matcher(text);
        int end = 0;
        while (found.find()) {
            List<Boolean> inMhz = Stream.of(found.group(1), found.group(3), found.group(5))
                    .filter(Objects::nonNull)
                    .map(unit -> unit.equals("mhz"))
                    .distinct()
                    .toList();
            if (inMhz.size() != 1) {
                break;
            }
            boolean mhz = inMhz.get(0);
            double low = number(found.group(2), mhz);
            ranges.add(range(low, found.group(4) == null ? low : number(found.group(4), mhz), mhz));
            end = found.end();
        }
        String rest = text.substring(end).replaceFirst("^[\\s,;]*+", "");
        if (!rest.isEmpty()) {
            throw new BadInputException("expected ranges, each with its unit, such as 600-610MHz,0-15ch" + orElse
                    + ", not " + Faults.quote(rest));
        }
        return ranges;
    }

    private static double number(String text, boolean mhz) {
        if (mhz ? MAYBE_A_LIST.matcher(text).matches() : text.contains(",")) {
            throw new BadInputException(Faults.quote(text)
                    + " could be one number or two; give each range its own unit, and a fraction a decimal point");
        }
        return Numbers.parse(text).doubleValue();
    }

    private static Range range(double one, double other, boolean mhz) {
        for (double end : new double[] {one, other}) {
            if (end < 0 || end > HIGHEST || (!mhz && end != Math.rint(end))) {
                throw new BadInputException(
                        Numbers.plain(end) + " is not " + (mhz ? "a radio frequency in MHz" : "a channel's number"));
            }
        }
        return new Range(Math.min(one, other), Math.max(one, other), 1, mhz ? Unit.MHZ : Unit.CHANNEL);
    }
}

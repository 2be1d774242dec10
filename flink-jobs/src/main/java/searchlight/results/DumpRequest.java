package searchlight.results;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.Pulse;
import searchlight.domain.Scan;
import searchlight.settings.Setting;
import searchlight.settings.Settings;
import searchlight.text.Faults;

/**
 * Asks the recorders to keep the time in which a burst crossed each part of the band.
 *
 * @param knownSource null for a source that is in no catalogue
 * @param spans from the top of the band down
 */
public record DumpRequest(
        String id,
        String scan,
        double dm,
        double snr,
        @Nullable String knownSource,
        boolean injected,
        List<Span> spans) {
    public static final Setting<Double> MARGIN_S = Setting.number(
            "dump-margin-s", 0.25, 0, 60, "Live: the seconds that a dump request adds before and after a burst.");

    private static final int PARTS = 16;

    /** A burst's scattered tail can outlast its best boxcar this many times over. */
    private static final double WIDTHS = 3;

    static final List<Column<DumpRequest>> COLUMNS = List.of(
            Column.of("id", DumpRequest::id),
            Column.of("scan", DumpRequest::scan),
            Column.real("dm", 3, DumpRequest::dm),
            Column.real("snr", 2, DumpRequest::snr),
            Column.of("known_source", DumpRequest::knownSource),
            Column.of("injected", DumpRequest::injected),
            eachSpan("low_mhz", Span::lowMhz),
            eachSpan("high_mhz", Span::highMhz),
            eachSpan("start_ns", Span::startNanos),
            eachSpan("end_ns", Span::endNanos));

    /** Times are in topocentric UTC nanoseconds since 1970. */
    public record Span(double lowMhz, double highMhz, long startNanos, long endNanos) {}

    public static DumpRequest of(Trigger trigger, Settings settings) {
        Scan scan = trigger.scan();
        Band band = scan.band();
        Pulse pulse = trigger.pulse();
        double marginS = settings.get(MARGIN_S) + WIDTHS * pulse.widthS();
        double topEdgeMhz = band.highEdgeMhz();
        double partMhz = band.bandwidthMhz() / PARTS;
        List<Span> spans = new ArrayList<>();
        for (int part = 0; part < PARTS; part++) {
            double highMhz = topEdgeMhz - part * partMhz;
            double lowMhz = Math.max(topEdgeMhz - (part + 1) * partMhz, band.bottomMhz() / 2);
            spans.add(new Span(
                    lowMhz,
                    highMhz,
                    scan.nanosAt(pulse.timeS() + band.delayS(pulse.dm(), highMhz) - marginS),
                    scan.nanosAt(pulse.timeS() + band.delayS(pulse.dm(), lowMhz) + marginS)));
        }
        return new DumpRequest(
                trigger.event().id(),
                scan.id(),
                pulse.dm(),
                pulse.snr(),
                trigger.appraisal().knownSource(),
                trigger.isInjected(),
                spans);
    }

    /**
     * The request in a row of the dumps topic.
     *
     * @throws BadInputException if it contradicts itself, or its id could not name a folder
     */
    public static DumpRequest of(Row row) {
        List<List<?>> lists = Stream.of("low_mhz", "high_mhz", "start_ns", "end_ns")
                .<List<?>>map(
                        name -> (List<?>) Objects.requireNonNull(row.cells().get(name)))
                .toList();
        if (!row.text("id").matches("\\p{Alnum}[\\w.+-]{0,99}")) {
            throw new BadInputException(
                    "its id must be up to 100 letters, digits and . _ + -, not " + Faults.quote(row.text("id")));
        } else if (lists.get(0).isEmpty()
                || lists.stream().map(List::size).distinct().count() > 1) {
            throw new BadInputException("its four lists must have the same length, of at least 1");
        }
        List<Span> spans = new ArrayList<>();
        for (int i = 0; i < lists.get(0).size(); i++) {
            Span span = new Span(
                    (Double) lists.get(0).get(i),
                    (Double) lists.get(1).get(i),
                    (Long) lists.get(2).get(i),
                    (Long) lists.get(3).get(i));
            if (!(span.lowMhz() < span.highMhz())
                    || span.endNanos() - (double) span.startNanos() > 86_400e9
                    || span.endNanos() <= span.startNanos()) {
                throw new BadInputException(
                        "span " + i + " must run upward in frequency, and forward in time by at most a day");
            }
            spans.add(span);
        }
        return new DumpRequest(
                row.text("id"),
                row.text("scan"),
                row.number("dm"),
                row.number("snr"),
                (String) row.cells().get("known_source"),
                Boolean.parseBoolean(row.text("injected")),
                spans);
    }

    /** Whether it may be a new source, and so goes before the others. */
    public boolean isUnknown() {
        return knownSource == null && !injected;
    }

    private static Column<DumpRequest> eachSpan(String name, Function<Span, ?> value) {
        return Column.of(name, request -> request.spans().stream().map(value).toList());
    }
}

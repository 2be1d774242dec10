package searchlight.results;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.inject.Scorecard;

/** The columns of every output. One may be added at the end, here and in its {@code .avsc}, but never renamed. */
final class Columns {
    private static final List<Column<Judged>> PULSE = List.of(
            Column.of("id", Judged::id),
            Column.of("scan", judged -> judged.scan().id()),
            Column.of("beam", judged -> judged.candidate().beam()),
            Column.real("time_s", 6, judged -> pulse(judged).timeS()),
            Column.real(
                    "mjd",
                    11,
                    judged -> judged.scan().mjdAt(pulse(judged).timeS()).doubleValue()),
            Column.real("ref_freq_mhz", 6, judged -> judged.scan().band().topMhz()),
            Column.real("dm", 3, judged -> pulse(judged).dm()),
            Column.real("snr", 2, judged -> pulse(judged).snr()),
            Column.real("width_ms", 3, judged -> pulse(judged).widthMs()),
            Column.real("probability", 4, Judged::probability));

    private static final List<Column<Judged>> SHAPE = List.of(
            Column.real("snr_matched", 2, judged -> shape(judged).snrMatched()),
            Column.real("freq_low_mhz", 6, judged -> shape(judged).lowMhz()),
            Column.real("freq_high_mhz", 6, judged -> shape(judged).highMhz()),
            Column.real("scattering_ms", 3, judged -> shape(judged).scatteringMs()),
            Column.of("parts", judged -> shape(judged).parts()));

    private static final Column<Judged> BEAM_NAME = Column.of("beam_name", Judged::beamName);

    private static final Column<Judged> INJECTED =
            Column.of("injected", judged -> judged.candidate().injection() != null);
    private static final Column<Judged> INJECTION =
            Column.of("injection", judged -> judged.candidate().injection());

    static final List<Column<Judged>> CANDIDATES = Stream.of(
                    PULSE.stream(),
                    Stream.<Column<Judged>>of(
                            Column.of(
                                    "verdict",
                                    judged -> judged.candidate().verdict().text()),
                            Column.of("members", judged -> judged.candidate().members()),
                            BEAM_NAME,
                            INJECTED,
                            INJECTION),
                    SHAPE.stream())
            .flatMap(columns -> columns)
            .toList();

    static final List<Column<Trigger>> TRIGGERS = Stream.of(
                    PULSE.stream().map(column -> column.through(Trigger::judged)),
                    Stream.<Column<Trigger>>of(
                            Column.of(
                                    "beams",
                                    trigger -> trigger.event().sightings().size()),
                            BEAM_NAME.through(Trigger::judged),
                            INJECTED.through(Trigger::judged),
                            INJECTION.through(Trigger::judged),
                            Column.of("classifier_note", Trigger::classifierNote)),
                    AppraisalColumns.ALL.stream(),
                    SHAPE.stream().map(column -> column.through(Trigger::judged)))
            .flatMap(columns -> columns)
            .toList();

    static final List<Column<Notice>> STATUS = List.of(
            Column.of("unix_ms", notice -> System.currentTimeMillis()),
            Column.of("kind", notice -> notice.kind().text()),
            Column.of("scan", Notice::scan),
            Column.of("beam", Notice::beam),
            Column.of("message", Notice::message),
            Column.of("values", Notice::values));

    private Columns() {}

    static Row row(Trigger trigger) {
        return row(Sheet.TRIGGERS, TRIGGERS, trigger);
    }

    static Row row(Judged judged) {
        return row(Sheet.CANDIDATES, CANDIDATES, judged);
    }

    static Row row(Scorecard scorecard) {
        return row(Sheet.INJECTIONS, InjectionColumns.ALL, scorecard);
    }

    static Row row(DumpRequest request) {
        return row(Sheet.DUMPS, DumpRequest.COLUMNS, request);
    }

    static Row row(Notice notice) {
        return row(Sheet.STATUS, STATUS, notice);
    }

    private static <T> Row row(Sheet sheet, List<Column<T>> columns, T subject) {
        Map<String, @Nullable Object> cells = new LinkedHashMap<>();
        columns.forEach(column -> cells.put(column.name(), column.value().apply(subject)));
        return new Row(sheet, cells);
    }

    private static Pulse pulse(Judged judged) {
        return judged.candidate().pulse();
    }

    private static PulseShape shape(Judged judged) {
        return pulse(judged).shapeIn(judged.scan().band());
    }
}

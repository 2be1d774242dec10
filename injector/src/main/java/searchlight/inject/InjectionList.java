package searchlight.inject;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import searchlight.domain.BadInputException;
import searchlight.domain.SkyPosition;
import searchlight.text.Column;
import searchlight.text.Faults;
import searchlight.text.Table;

/** Reads a table of bursts, one to a row, with a column for each {@link Parameter} that is used. */
public final class InjectionList {
    private static final Column BEAM = Column.optional("beam");
    private static final Column RA = Column.optional("ra", "ra_deg", "raj");
    private static final Column DEC = Column.optional("dec", "dec_deg", "decj");
    private static final Column BURST = Column.optional("burst", "file");
    private static final Column KIND = Column.optional("kind");

    /** For the writer's own use. Any other heading may be a misspelt parameter, and is refused. */
    private static final List<Column> NOTES = List.of(
            Column.optional("id"),
            Column.optional("name", "label"),
            Column.optional("note", "notes", "description"),
            Column.optional("comment", "comments", "remark", "remarks"));

    private InjectionList() {}

    /**
     * The requests in a file. They are named as {@code common} is, with the row's number after it.
     *
     * @param common gives what a row leaves empty
     * @param library holds the bursts that rows name
     */
    public static List<InjectionRequest> read(Path file, InjectionRequest common, BurstLibrary library) {
        List<Column> columns = Stream.of(
                        Arrays.stream(Parameter.values()).map(Parameter::column),
                        Stream.of(BEAM, RA, DEC, BURST, KIND),
                        NOTES.stream())
                .flatMap(some -> some)
                .toList();
        List<InjectionRequest> requests = new ArrayList<>();
        for (Table.Row row : Table.read(file, columns).withoutOtherColumns().rows()) {
            requests.add(request(common.id() + "-" + (requests.size() + 1), row, common, library));
        }
        if (requests.isEmpty()) {
            throw new BadInputException(file + " lists no bursts; put one on each row below the header");
        }
        return requests;
    }

    private static InjectionRequest request(String id, Table.Row row, InjectionRequest common, BurstLibrary library) {
        Map<Parameter, Range> ranges = new EnumMap<>(Parameter.class);
        ranges.putAll(common.population().ranges());
        if (row.has(Parameter.SNR.column()) || row.has(Parameter.FLUENCE.column())) {
            ranges.keySet().removeAll(List.of(Parameter.SNR, Parameter.FLUENCE));
        }
        if (row.has(Parameter.BANDWIDTH.column()) || row.has(Parameter.GAUSSIAN.column())) {
            ranges.keySet().removeAll(List.of(Parameter.BANDWIDTH, Parameter.GAUSSIAN));
        }
        for (Parameter parameter : Parameter.values()) {
            if (parameter == Parameter.TIME || row.has(parameter.column())) {
                ranges.put(parameter, Range.only(row.number(parameter.column())));
            }
        }
        int beam = row.has(BEAM) ? row.whole(BEAM) : common.beam();
        if (row.has(BEAM) && (beam < 0 || row.has(RA))) {
            throw row.fault("beam " + Faults.quote(row.text(BEAM)) + ": give a beam from 0 up, or a position");
        }
        SkyPosition inherited = row.has(BEAM) ? null : common.position();
        SkyPosition position = row.has(RA) || row.has(DEC) ? row.position(RA, DEC) : inherited;
        try {
            List<LibraryBurst> shapes = row.has(BURST)
                    ? List.of(library.named(row.text(BURST)))
                    : common.population().library();
            Morphology kind = row.has(KIND)
                    ? Morphology.labelled(row.text(KIND))
                    : common.population().kind();
            return new InjectionRequest(
                    id, new Population(ranges, shapes, kind).checked(), beam, position, common.afterCleaning());
        } catch (BadInputException e) {
            throw row.fault(String.valueOf(e.getMessage()));
        }
    }
}

package searchlight.sky;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import searchlight.domain.BadInputException;
import searchlight.text.Column;
import searchlight.text.Numbers;
import searchlight.text.Table;
import searchlight.text.TextFile;

/** What {@code --catalogue} takes: a table of names, positions and DMs, in any layout of the ATNF catalogue or as CSV. */
final class CatalogueText {
    static final String NONE = "none";

    /** The sources travel with the settings, whose file has a limit. */
    private static final int MOST_CHARACTERS = 1_500_000;

    private static final Column NAME = Column.required(
            "name", "source", "source_name", "tns_name", "psr_name", "psrj", "jname", "psrb", "psr", "pulsar");
    private static final Column RA =
            Column.required("ra", "raj", "rajd", "ra_deg", "ra_j2000", "raj2000", "right_ascension");
    private static final Column DEC =
            Column.required("dec", "decj", "decjd", "dec_deg", "dec_j2000", "dej2000", "declination");
    private static final Column DM = Column.required("dm", "dm_pc_cm3", "dispersion_measure");
    private static final Column RADIUS = Column.optional("radius_arcmin");
    private static final List<Column> COLUMNS = List.of(NAME, RA, DEC, DM, RADIUS);

    private static final Pattern ALIGNED_HEADER = Pattern.compile("(?m)^-{10,} *\n(# {2,}[A-Z].*)$");
    private static final Pattern WORD = Pattern.compile("\\S+");

    private CatalogueText() {}

    static List<KnownSource> parse(String text) {
        return text.equalsIgnoreCase(NONE) ? List.of() : sources("the catalogue", text);
    }

    /** Puts the columns that matter in place of a file's name. */
    static String resolve(String text) {
        if (text.equalsIgnoreCase(NONE) || text.contains("\n")) {
            return text;
        }
        StringBuilder table = new StringBuilder("ra,dec,dm,radius_arcmin,name");
        for (KnownSource source : sources(text, separated(TextFile.read(Path.of(text))))) {
            table.append('\n');
            for (double value : new double[] {
                source.position().raDeg(), source.position().decDeg(), source.dm(), 60 * source.radiusDeg()
            }) {
                table.append(Numbers.plain(Math.rint(value * 1e6) / 1e6)).append(',');
            }
            // The name goes last, where a # cannot make a comment of the line.
            table.append('"').append(source.name().replace("\"", "\"\"")).append('"');
        }
        if (table.length() > MOST_CHARACTERS) {
            throw new BadInputException(text + " has too many sources; keep the 25,000 or so that the survey can see");
        }
        return table.toString();
    }

    /** Rows with no position or no DM, such as those of pulsars seen only in X-rays, can match nothing. */
    private static List<KnownSource> sources(String file, String text) {
        List<KnownSource> sources = new ArrayList<>();
        for (Table.Row row : Table.parse(file, text, COLUMNS).rows()) {
            if (!row.has(DM) || !row.has(RA) || !row.has(DEC)) {
                continue;
            }
            double radiusDeg = row.has(RADIUS) ? row.number(RADIUS) / 60 : coarsenessDeg(row);
            if (row.text(NAME).isEmpty()) {
                throw row.fault("the source has no name");
            } else if (row.number(DM) < 0 || radiusDeg < 0) {
                throw row.fault("neither the DM nor the radius may be negative");
            }
            sources.add(new KnownSource(row.text(NAME), row.position(RA, DEC), row.number(DM), radiusDeg));
        }
        if (sources.isEmpty()) {
            throw new BadInputException(file + " has no source with both a position and a DM");
        }
        return sources;
    }

    /**
     * A position that stops at minutes is one that a survey's beam gave, and is only as good as that beam is small. One
     * that stops at whole degrees, as in 00:33 +57, was read off the pulsar's name.
     */
    private static double coarsenessDeg(Table.Row row) {
        if (row.text(RA).contains(":") && row.text(DEC).matches("[+-]?\\d+")) {
            return 1;
        }
        return row.text(RA).matches("\\d+:\\d+(\\.\\d*)?") || row.text(DEC).matches("[+-]?\\d+:\\d+(\\.\\d*)?")
                ? 0.25
                : 0;
    }

    /** The catalogue's plain layouts put errors and references beside a value, with no headings of their own. */
    private static String separated(String text) {
        Matcher header = ALIGNED_HEADER.matcher(text);
        if (!header.find()) {
            return text;
        }
        List<Integer> starts =
                WORD.matcher(header.group(1)).results().map(MatchResult::start).toList();
        return text.lines().map(line -> cells(line, starts)).collect(Collectors.joining("\n"));
    }

    /** The first word under each heading but that of the row's number. */
    private static String cells(String line, List<Integer> starts) {
        List<String> cells = new ArrayList<>();
        for (int i = 1; i < starts.size() && starts.get(i) < line.length(); i++) {
            Matcher word = WORD.matcher(line);
            boolean found = word.find(starts.get(i)) && (i + 1 == starts.size() || word.start() < starts.get(i + 1));
            cells.add(found ? word.group() : "");
        }
        return String.join("\t", cells);
    }
}

package searchlight.text;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import searchlight.domain.BadInputException;
import searchlight.domain.SkyPosition;

/**
 * A table that someone typed or exported. Cells are separated by commas, semicolons, tabs, bars or spaces. Titles above
 * the header, a row of units below it, rules, blank rows and {@code #} comments are passed over.
 */
public final class Table {
    static final int MAX_ROWS = 200_000;
    private static final int MAX_LINE_LENGTH = 10_000;
    private static final int MAX_LINES_IN_A_CELL = 20;
    private static final Set<String> NO_VALUE = Set.of("", "*", "-", "--", "na", "n/a", "nan", "null", "#n/a");
    private static final Pattern RULE = Pattern.compile("[-=+_:|,;\"\\s]*|```\\w*");
    /** Not a spreadsheet's error, such as #N/A or #DIV/0!, whose row must not vanish. */
    private static final Pattern COMMENT =
            Pattern.compile("^\\s*\"?#(?!N/?[AV]\\b|[A-Z/0]{3,8}[!?]|#+[,;\t])|\\s#(\\s|$)");

    private final String name;
    private final List<Column> columns;
    private final Header header;
    private final List<Row> rows = new ArrayList<>();
    private final Numbers.Mark mark;

    private Table(String name, List<String> lines, List<Column> columns, Header header) {
        this.name = name;
        this.columns = columns;
        this.header = header;
        for (int next = header.firstRow(); next < lines.size(); ) {
            int line = next + 1;
            StringBuilder row = new StringBuilder(withoutComment(lines.get(next++)));
            while (header.separator().endsInQuotes(row.toString())) {
                if (next == lines.size() || next > line + MAX_LINES_IN_A_CELL) {
                    throw new BadInputException(
                            name + ", line " + line + ": a quote is not closed; close or remove it");
                }
                row.append('\n').append(lines.get(next++));
            }
            addRow(line, row.toString());
        }
        this.mark = decimalMark();
    }

    /** Reads a file whose header names the columns, in any order. */
    public static Table read(Path file, List<Column> columns) {
        return parse(file.toString(), TextFile.read(file), columns);
    }

    /** The same for text that {@link TextFile} gave; {@code name} stands for it in messages. */
    public static Table parse(String name, String text, List<Column> columns) {
        List<String> lines = lines(name, text);
        Header header = Header.find(lines, columns).orElseThrow(() -> Header.absent(name, lines, columns));
        return new Table(name, lines, columns, header);
    }

    /** Parses a table of numbers that may lack a header, and then has its columns in the order given. */
    public static Table parseNumbers(String name, String text, List<Column> columns) {
        List<String> lines = lines(name, text);
        Header header = Header.find(lines, columns)
                .or(() -> Header.implied(lines, columns))
                .orElseThrow(() -> new BadInputException(
                        name + ": expected rows of numbers, in the columns " + Header.names(columns)));
        return new Table(name, lines, columns, header);
    }

    /** Whether some line of the text is a header with these columns. */
    public static boolean hasHeader(String text, List<Column> columns) {
        return Header.find(
                        text.lines()
                                .filter(line -> line.length() <= MAX_LINE_LENGTH)
                                .toList(),
                        columns)
                .isPresent();
    }

    public List<Row> rows() {
        return List.copyOf(rows);
    }

    public boolean has(Column column) {
        return header.places().containsKey(column);
    }

    /** Refuses a heading that is none of the columns, for tables in which a misspelt one would change the result. */
    public Table withoutOtherColumns() {
        List<String> names = columns.stream().map(Column::name).toList();
        for (int place = 0; place < header.headings().size(); place++) {
            String heading = header.headings().get(place);
            if (!Spelling.bare(heading).isEmpty() && !header.places().containsValue(place)) {
                throw new BadInputException(name + ", line " + header.firstRow() + ": the column "
                        + Faults.quote(heading) + " is unknown or stands twice; did you mean "
                        + Spelling.nearest(heading, names).orElseThrow() + "? The columns are "
                        + Header.names(columns));
            }
        }
        return this;
    }

    static String withoutComment(String line) {
        var comment = COMMENT.matcher(line);
        return comment.find() && (comment.start() == 0 || !line.contains("\""))
                ? line.substring(0, comment.start())
                : line;
    }

    private static List<String> lines(String name, String text) {
        List<String> lines = text.lines().limit(2L * MAX_ROWS + 1).toList();
        if (lines.size() > 2 * MAX_ROWS) {
            throw tooManyRows(name);
        }
        for (int i = 0; i < lines.size(); i++) {
            if (lines.get(i).length() > MAX_LINE_LENGTH) {
                throw new BadInputException(name + ", line " + (i + 1) + " is longer than the limit of "
                        + MAX_LINE_LENGTH + " characters; put each row on a line of its own");
            }
        }
        return lines;
    }

    private static BadInputException tooManyRows(String name) {
        return new BadInputException(name + " has more than the limit of " + MAX_ROWS + " rows; shorten it");
    }

    private void addRow(int line, String text) {
        if (RULE.matcher(text).matches()) {
            return;
        }
        List<String> cells = header.separator().split(text);
        if ((rows.isEmpty() && areUnits(cells)) || cells.equals(header.headings())) {
            return;
        }
        if (rows.size() == MAX_ROWS) {
            throw tooManyRows(name);
        }
        // Only the wanted cells are kept, so that a wide export costs little memory.
        Row row = new Row(
                line, columns.stream().map(column -> cell(cells, column)).toList());
        int width = header.headings().size();
        if (cells.stream().skip(width).anyMatch(cell -> !cell.isEmpty())) {
            throw row.fault("there are " + cells.size() + " cells for " + width
                    + " columns; put quotes around a value that holds the separator");
        }
        if (header.separator() == Separator.SPACE && header.named() && cells.size() < width) {
            throw row.fault("there are " + cells.size() + " cells for " + width
                    + " columns, and spaces do not show which is empty; put * there, or commas between the cells");
        }
        rows.add(row);
    }

    /** Units in brackets, as the pulsar catalogue gives them. */
    private static boolean areUnits(List<String> cells) {
        return cells.stream().allMatch(cell -> cell.matches("([(\\[].*|\\p{Upper}+)?"))
                && cells.stream().anyMatch(cell -> cell.matches("[(\\[].*"));
    }

    private String cell(List<String> cells, Column column) {
        int place = header.places().getOrDefault(column, cells.size());
        return place < cells.size() ? cells.get(place) : "";
    }

    private Numbers.Mark decimalMark() {
        if (shows(',')) {
            return shows('.') ? Numbers.Mark.BOTH : Numbers.Mark.COMMA;
        }
        return Numbers.Mark.POINT;
    }

    private boolean shows(char decimalMark) {
        return rows.stream().flatMap(row -> row.cells.stream()).anyMatch(cell -> Numbers.showsMark(cell, decimalMark));
    }

    /** One row. Its refusals name the file, the line and the column. */
    public final class Row {
        private final int line;
        private final List<String> cells;

        private Row(int line, List<String> cells) {
            this.line = line;
            this.cells = cells;
        }

        /** Whether the row has a value here. An empty cell, {@code *} and {@code NA} are no value. */
        public boolean has(Column column) {
            return !NO_VALUE.contains(text(column).toLowerCase(Locale.ROOT));
        }

        /** The cell as it was typed; empty if there is none. */
        public String text(Column column) {
            return cells.get(columns.indexOf(column));
        }

        public double number(Column column) {
            return decimal(column).doubleValue();
        }

        public double number(Column column, double byDefault) {
            return has(column) ? number(column) : byDefault;
        }

        public int whole(Column column) {
            try {
                return decimal(column).intValueExact();
            } catch (ArithmeticException e) {
                throw fault(column.name() + ": expected a whole number, not " + Faults.quote(text(column)));
            }
        }

        /** Plain numbers are degrees, unless the heading says hours or radians. */
        public SkyPosition position(Column ra, Column dec) {
            return naming("", () -> Positions.parse(text(ra), unitDeg(ra), text(dec), unitDeg(dec)));
        }

        /** A refusal of this row. */
        public BadInputException fault(String what) {
            return new BadInputException(name + ", line " + line + ": " + what);
        }

        private BigDecimal decimal(Column column) {
            return naming(column.name() + ": ", () -> Numbers.parse(text(column), mark));
        }

        private double unitDeg(Column column) {
            Integer place = header.places().get(column);
            String heading =
                    place == null ? "" : Spelling.bare(header.headings().get(place));
            if (heading.matches(".{2,}rad(ians?)?")) {
                return Math.toDegrees(1);
            }
            return heading.matches(".{2,}(h|hrs?|hours?)") ? 15 : 1;
        }

        private <T> T naming(String prefix, Supplier<T> parser) {
            try {
                return parser.get();
            } catch (BadInputException e) {
                throw fault(prefix + e.getMessage());
            }
        }
    }
}

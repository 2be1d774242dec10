package searchlight.formats;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Which rows of a PSRFITS table are really in the file, and when each starts. */
final class SubintRows {
    private static final double MAX_START_S = 1e7;
    private static final double MAX_MISSING_S = 3600;
    private static final int MAX_RUNS = 10_000;

    /** Rows that follow each other with none missing, from a time after the observation's start. */
    record Run(Rows rows, long samples, double startS) {}

    private final OpenFile file;
    private final Fields table;
    private final ReadOptions options;
    private final Rows rows;
    private final long dataBytes;
    private final RowScales.Column centres;
    private final long count;

    SubintRows(OpenFile file, Fields table, FitsColumns columns, long tableByte, Packing packing, ReadOptions options)
            throws IOException {
        this.file = file;
        this.table = table;
        this.options = options;
        long spectra = table.whole("NSBLK", 1, Integer.MAX_VALUE);
        dataBytes = (spectra * packing.spectrumBits() + Byte.SIZE - 1) / Byte.SIZE;
        if (columns.data().bytes() != dataBytes) {
            throw table.fault("NSBLK, NPOL, NCHAN and NBITS make " + dataBytes + " bytes a row, but DATA holds "
                    + columns.data().bytes() + "; correct the header");
        }
        rows = new Rows(tableByte + columns.data().startByte(), spectra, columns.rowBytes());
        centres = columns.floats("OFFS_SUB", 1, 1);
        count = rowsPresent(tableByte);
    }

    long firstByte() {
        return rows.firstByte();
    }

    byte[] firstSpectra(int maxBytes) throws IOException {
        return file.readUpTo(rows.firstByte(), (int) Math.min(maxBytes, dataBytes));
    }

    List<Run> runs(double sampleS) throws IOException {
        double rowLengthS = rows.spectra() * sampleS;
        double startS = startS(rowLengthS);
        List<Run> runs = new ArrayList<>();
        long runStart = 0;
        long missing = 0;
        // Rows are looked at one by one only if the last is later than it should be.
        boolean late = missingBefore(count - 1, rowLengthS) > 0;
        for (long row = 1; late && row < count; row++) {
            long missingNow = missingBefore(row, rowLengthS);
            if (missingNow < missing || missingNow * rowLengthS > MAX_MISSING_S || runs.size() == MAX_RUNS) {
                throw table.fault("OFFS_SUB jumps to " + Fields.plain(centreS(row)) + " s in row " + (row + 1)
                        + ", out of order or past the limit of " + MAX_RUNS + " gaps and "
                        + Fields.plain(MAX_MISSING_S) + " missing seconds; correct the column or split the file");
            }
            if (missingNow > missing) {
                runs.add(run(runStart, row * rows.spectra(), startS + (runStart + missing) * rowLengthS));
                runStart = row;
                missing = missingNow;
            }
        }
        runs.add(run(runStart, validSamples(), startS + (runStart + missing) * rowLengthS));
        return runs;
    }

    private Run run(long firstRow, long endSample, double startS) {
        Rows from = new Rows(rows.startByte(firstRow), rows.spectra(), rows.strideBytes());
        return new Run(from, endSample - firstRow * rows.spectra(), startS);
    }

    /** A recorder that crashed leaves NAXIS2 too small, and a copy that broke off leaves it too large. */
    private long rowsPresent(long tableByte) throws IOException {
        long claimed = table.whole("NAXIS2", 0, Integer.MAX_VALUE);
        long fit = Math.max(0, file.size() - tableByte) / rows.strideBytes();
        long present = claimed > fit || isFollowedByRows(tableByte, claimed) ? fit : claimed;
        if (present == 0) {
            throw table.noSpectra(
                    "its SUBINT table has no rows (NAXIS2 is " + claimed + ", and not one whole row follows)",
                    "copy or write the file again");
        }
        if (present != claimed) {
            options.note(table.file() + ": NAXIS2 is " + claimed + ", but the file holds " + present
                    + " whole rows; reading those");
        }
        return present;
    }

    private boolean isFollowedByRows(long tableByte, long claimed) throws IOException {
        long blocks = (claimed * rows.strideBytes() + FitsUnits.BLOCK_BYTES - 1) / FitsUnits.BLOCK_BYTES;
        byte[] next = file.readUpTo(tableByte + blocks * FitsUnits.BLOCK_BYTES, "XTENSION".length());
        return next.length > 0 && table.numberOr("PCOUNT", 0) == 0 && !new String(next, US_ASCII).equals("XTENSION");
    }

    /** NSTOT tells how much of the last row is padding. */
    private long validSamples() {
        long all = count * rows.spectra();
        long valid = (long) table.numberOr("NSTOT", 0);
        return valid > all - rows.spectra() && valid < all ? valid : all;
    }

    /** The later files of an observation keep its start, and give their place in OFFS_SUB, or else in NSUBOFFS. */
    private double startS(double rowLengthS) throws IOException {
        double halves = 2 * centreS(0) / rowLengthS;
        // OFFS_SUB is a row's middle, though some writers put its start.
        double earlierRows =
                Math.abs(halves - Math.rint(halves)) < 0.01 ? Math.floor(Math.rint(halves) / 2) : (halves - 1) / 2;
        if (!(earlierRows > 0)) {
            earlierRows = Math.max(0, table.numberOr("NSUBOFFS", 0));
        }
        if (earlierRows * rowLengthS > MAX_START_S) {
            throw table.fault("by OFFS_SUB or NSUBOFFS it starts months into its observation; correct the header");
        }
        return earlierRows * rowLengthS;
    }

    private long missingBefore(long row, double rowLengthS) throws IOException {
        return Math.round((centreS(row) - centreS(0)) / rowLengthS - (double) row);
    }

    private double centreS(long row) throws IOException {
        double[] centre = centres.read(file, rows.startByte(row));
        return centre.length == 0 ? 0 : centre[0];
    }
}

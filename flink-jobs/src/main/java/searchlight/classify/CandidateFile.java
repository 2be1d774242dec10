package searchlight.classify;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.exceptions.HdfException;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.domain.Scan;
import searchlight.features.FeatureStyle;
import searchlight.features.Features;
import searchlight.features.Framing;
import searchlight.features.Image;

/** A candidate's features in FETCH's HDF5 format. */
public final class CandidateFile {
    private static final int VERSION = 1;
    /** Stored [time][frequency]. */
    private static final String SPECTRUM = "data_freq_time";
    /** Stored [DM][time]. */
    private static final String DM_TIME = "data_dm_time";

    /** Before the names of the images in the fitted style, and of their axes. */
    private static final String FITTED = "fitted_";

    /** How {@code your} says that it has not searched for a better DM. Its plotter needs the attributes all the same. */
    private static final double NOT_OPTIMISED = -1;

    private CandidateFile() {}

    /** What a file says of its candidate, under the names that both {@code your} and {@code candies} use. */
    public static Map<String, Object> attributes(String id, Scan scan, int beam, Framing framing) {
        Band band = scan.band();
        Pulse pulse = framing.pulse();
        Map<String, Object> attributes = new LinkedHashMap<>();
        attributes.put("searchlight_format", VERSION);
        attributes.put("cand_id", id);
        attributes.put("tcand", pulse.timeS());
        attributes.put("t0", pulse.timeS());
        attributes.put("dm", pulse.dm());
        attributes.put("lodm", framing.dm(0));
        attributes.put("hidm", framing.dm(Image.SIZE - 1));
        attributes.put("snr", pulse.snr());
        PulseShape shape = pulse.shapeIn(band);
        attributes.put("snr_matched", shape.snrMatched());
        attributes.put("freq_low_mhz", shape.lowMhz());
        attributes.put("freq_high_mhz", shape.highMhz());
        attributes.put("scattering_ms", shape.scatteringMs());
        attributes.put("parts", shape.parts());
        attributes.put("dm_opt", NOT_OPTIMISED);
        attributes.put("snr_opt", NOT_OPTIMISED);
        attributes.put("width", framing.widthSamples());
        attributes.put("wbin", framing.widthSamples());
        attributes.put("bin_s", framing.binS());
        attributes.put("features", framing.style().toString());
        attributes.put("label", -1);
        attributes.put("scan", scan.id());
        attributes.put("source_name", scan.source());
        attributes.put("ibeam", beam);
        attributes.put("tstart", scan.mjdAt(0).doubleValue());
        attributes.put("tsamp", band.sampleS());
        attributes.put("fch1", band.topMhz());
        attributes.put("foff", -band.channelMhz());
        attributes.put("channel_bandwidth", -band.channelMhz());
        attributes.put("nchans", band.channels());
        return attributes;
    }

    /** Writes a file whole or not at all, and the folders above it. */
    public static void write(Path file, Features features, Map<String, Object> attributes) throws IOException {
        write(file, Map.of("", features), attributes);
    }

    /**
     * Writes the whole band's images where every tool expects them. If the pulse lies in a part of the band, it adds those
     * in the fitted style.
     */
    public static void write(Path file, Framing framing, Classifier.Cutter cutter, Map<String, Object> attributes)
            throws IOException {
        Map<String, Features> images = new TreeMap<>(Map.of("", cutter.cut(framing)));
        Map<String, Object> all = new LinkedHashMap<>(attributes);
        Framing fitted = FeatureStyle.FITTED.framing(framing.band(), framing.pulse());
        if (fitted.style() == FeatureStyle.FITTED) {
            images.put(FITTED, cutter.cut(fitted));
            Band shown = fitted.shown().in(fitted.band());
            all.put(FITTED + "low_mhz", shown.lowEdgeMhz());
            all.put(FITTED + "high_mhz", shown.highEdgeMhz());
            all.put(FITTED + "lodm", fitted.dm(0));
            all.put(FITTED + "hidm", fitted.dm(Image.SIZE - 1));
        }
        write(file, images, all);
    }

    private static void write(Path file, Map<String, Features> byPrefix, Map<String, Object> attributes)
            throws IOException {
        Files.createDirectories(file.toAbsolutePath().getParent());
        Path partial = file.resolveSibling(file.getFileName() + ".part");
        try {
            Files.deleteIfExists(partial);
            try (WritableHdfFile hdf = HdfFile.write(partial)) {
                byPrefix.forEach((prefix, features) -> {
                    hdf.putDataset(
                            prefix + SPECTRUM,
                            rows((time, row) -> features.spectrum().at(row, time)));
                    hdf.putDataset(prefix + DM_TIME, rows(features.dmTime()::at));
                });
                attributes.forEach(hdf::putAttribute);
            }
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (HdfException e) {
            throw new IOException(file + ": " + (e.getCause() == null ? e : e.getCause()).getMessage(), e);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    /** Reads a file of ours or of another tool, and normalises its images of the whole band as {@code candies} does. */
    public static Features read(Path file) {
        return read(file, FeatureStyle.CANDIES, note -> {});
    }

    /** The same for a model of any style. {@code notes} hears if the file's DM axis is one that the model never saw. */
    public static Features read(Path file, FeatureStyle style, Consumer<String> notes) {
        if (!Files.isRegularFile(file)) {
            throw new BadInputException(file + ": no such file");
        }
        try (HdfFile hdf = new HdfFile(file)) {
            String prefix =
                    style == FeatureStyle.FITTED && hdf.getChildren().containsKey(FITTED + SPECTRUM) ? FITTED : "";
            double[] spectrum = pixels(file, hdf, prefix + SPECTRUM);
            double[] dmTime = pixels(file, hdf, prefix + DM_TIME);
            Attribute lowest = hdf.getAttribute("lodm");
            if (style == FeatureStyle.YOUR
                    && lowest != null
                    && lowest.getData() instanceof Number dm
                    && dm.doubleValue() > 0) {
                notes.accept(
                        file + ": its DM axis does not start at 0, as the model expects, so its score means little;"
                                + " search again with --features your");
            }
            return style.normalised(
                    (row, bin) -> spectrum[bin * Image.SIZE + row], (row, bin) -> dmTime[row * Image.SIZE + bin]);
        } catch (BadInputException e) {
            throw e;
        } catch (RuntimeException e) {
            // jhdf reports damage as whichever exception it happens to cause.
            throw new BadInputException(
                    file + ": not an HDF5 file, or a damaged one (" + e.getMessage() + "); expected a candidate in"
                            + " FETCH's format",
                    e);
        }
    }

    private static double[] pixels(Path file, HdfFile hdf, String name) {
        if (!(hdf.getChildren().get(name) instanceof Dataset dataset)) {
            throw new BadInputException(file + ": has no dataset " + name + "; a candidate in FETCH's format holds "
                    + SPECTRUM + " and " + DM_TIME);
        }
        int[] shape = dataset.getDimensions();
        int[] squeezed = Arrays.stream(shape).filter(size -> size != 1).toArray();
        if (!Arrays.equals(squeezed, new int[] {Image.SIZE, Image.SIZE})) {
            throw new BadInputException(file + ": " + name + " is " + Arrays.toString(shape)
                    + "; make the candidate again with images of 256 x 256");
        }
        Object flat = dataset.isEmpty() ? new Object[0] : dataset.getDataFlat();
        double[] pixels = new double[Image.SIZE * Image.SIZE];
        if (flat instanceof float[] floats) {
            Arrays.setAll(pixels, i -> floats[i]);
        } else if (flat.getClass().getComponentType().isPrimitive()) {
            Arrays.setAll(pixels, i -> Array.getDouble(flat, i));
        } else {
            throw new BadInputException(file + ": " + name + " holds no numbers; store it as float32");
        }
        return pixels;
    }

    private static float[][] rows(Image.Pixels source) {
        float[][] rows = new float[Image.SIZE][Image.SIZE];
        for (int row = 0; row < Image.SIZE; row++) {
            for (int column = 0; column < Image.SIZE; column++) {
                rows[row][column] = (float) source.at(row, column);
            }
        }
        return rows;
    }
}

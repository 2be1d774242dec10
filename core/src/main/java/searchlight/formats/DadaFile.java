package searchlight.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** A DADA file: a header of text, and then one beam's spectra. */
final class DadaFile implements FileHeader {
    private static final int USUAL_BYTES = 4096;
    private static final Pattern OWN_KEY = Pattern.compile("(?m)^[ \\t]*(HDR_SIZE|HDR_VERSION|UTC_START)[ \\t]+\\S");

    private final Path path;
    private final DadaObservation observation;
    private final int headerBytes;

    private DadaFile(Path path, DadaObservation observation, int headerBytes) {
        this.path = path;
        this.observation = observation;
        this.headerBytes = headerBytes;
    }

    /** Empty unless the file starts with text that has one of the format's own keys. */
    static Optional<FileHeader> read(Path path, String name) throws IOException {
        try (OpenFile file = new OpenFile(path)) {
            byte[] start = file.readUpTo(0, USUAL_BYTES);
            if (!OWN_KEY.matcher(new String(start, ISO_8859_1).split("\0", 2)[0])
                    .find()) {
                return Optional.empty();
            }
            Fields first = new DadaObservation(start, name).checked();
            int bytes = first.has("HDR_SIZE") ? first.count("HDR_SIZE", 64, Limits.HEADER_BYTES) : USUAL_BYTES;
            return Optional.of(new DadaFile(path, new DadaObservation(file.readUpTo(0, bytes), name), bytes));
        }
    }

    @Override
    public String format() {
        return "DADA";
    }

    @Override
    public Map<String, String> fields() {
        return observation.fields();
    }

    @Override
    public Path dataFile() {
        return path;
    }

    /** A recorder may cut its files in mid-spectrum; this starts at the first that is whole. */
    @Override
    public List<Recording> recordings(ReadOptions options) throws IOException {
        Fields fields = observation.checked();
        try (OpenFile file = new OpenFile(path)) {
            long dataBytes = file.size() - headerBytes;
            if (dataBytes <= 0) {
                throw fields.noSpectra("it has a header and nothing after it", "copy or write the file again");
            }
            long statedBytes = (long) fields.numberOr("FILE_SIZE", 0);
            if (statedBytes > 0 && statedBytes < dataBytes) {
                options.note(
                        fields.file() + ": passed over the " + (dataBytes - statedBytes) + " bytes after FILE_SIZE");
                dataBytes = statedBytes;
            }
            int spectrumBytes = observation.spectrumBytes();
            long skipped = Math.floorMod(-observation.offsetBytes(), spectrumBytes);
            long samples = (dataBytes - skipped) / spectrumBytes;
            if (samples <= 0) {
                throw fields.noSpectra("it has a header but not one whole spectrum", "copy or write the file again");
            }
            long firstByte = headerBytes + skipped;
            return List.of(observation.recording(
                    path.toUri(),
                    Probe.of(file, firstByte, observation.unsignedPacking(options)),
                    (observation.offsetBytes() + skipped) / spectrumBytes,
                    samples,
                    Rows.endless(firstByte),
                    options));
        }
    }
}

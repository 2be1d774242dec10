package searchlight.formats;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import searchlight.domain.BadInputException;
import searchlight.text.Faults;

/**
 * The {@code .ahdr} files that SPOTLIGHT keeps beside the filterbanks that it made of its raw files. They still say which
 * telescope, antennas and beam mode those came from.
 */
final class SurveyHeaders {
    private static final String BEAM_FILE = "BM\\d+(\\.down)?\\.fil";

    private final ReadOptions options;
    private final Map<Path, List<SpotlightHeader>> byFolder = new HashMap<>();

    SurveyHeaders(ReadOptions options) {
        this.options = options;
    }

    /** A file's recordings, with what the survey's header adds to them. */
    List<Recording> recordings(FileHeader file) throws IOException {
        List<Recording> recordings = file.recordings(options);
        if (!(file instanceof SigprocHeader)) {
            return recordings;
        }
        Recording only = recordings.get(0);
        return List.of(headerOf(only, file.fields().getOrDefault("rawdatafile", ""))
                .map(header -> only.with(header.completed(only.pointing(), options)))
                .orElse(only));
    }

    /** That of the raw file which the filterbank names, or else that of any host in the same scan. */
    private Optional<SpotlightHeader> headerOf(Recording filterbank, String rawFile) {
        Path folder = filterbank.path().getParent();
        boolean namedAsBeam = String.valueOf(filterbank.path().getFileName()).matches(BEAM_FILE);
        if (folder == null || (rawFile.isEmpty() && !namedAsBeam)) {
            return Optional.empty();
        }
        List<SpotlightHeader> headers = byFolder.computeIfAbsent(folder, this::headersIn);
        String rawName = rawFile.substring(rawFile.lastIndexOf('/') + 1).strip();
        return headers.stream()
                .filter(header ->
                        String.valueOf(header.dataFile().getFileName()).equals(rawName))
                .findFirst()
                .or(() -> headers.stream()
                        .filter(header -> namedAsBeam && header.isOfCoherentScanOf(filterbank))
                        .findFirst());
    }

    private List<SpotlightHeader> headersIn(Path folder) {
        List<SpotlightHeader> headers = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            files.filter(file -> file.toString().endsWith(SpotlightHeader.SUFFIX) && Files.isRegularFile(file))
                    .sorted()
                    .flatMap(file -> SpotlightHeader.rawFile(file).stream())
                    .forEach(raw -> read(raw).ifPresent(headers::add));
        } catch (IOException | UncheckedIOException e) {
            options.note(folder + " cannot be listed (" + Faults.reason(e) + "); going on without any "
                    + SpotlightHeader.SUFFIX + " file in it");
        }
        return headers;
    }

    private Optional<SpotlightHeader> read(Path raw) {
        try {
            return Optional.of(new SpotlightHeader(raw, raw.toString()));
        } catch (BadInputException e) {
            options.note(e.getMessage() + "; going on without it");
            return Optional.empty();
        }
    }
}

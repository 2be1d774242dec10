package searchlight.formats;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import searchlight.domain.BadInputException;

/** Tells a file's format by its content. A raw file has none to go by, and is known by the header file beside it. */
final class Formats {
    /** By their first bytes. */
    private static final Map<String, String> COMPRESSED =
            Map.of("1f8b", "gzip", "425a68", "bzip2", "fd377a", "xz", "28b52ffd", "zstd", "504b0304", "zip");

    private Formats() {}

    static Optional<FileHeader> headerOf(Path path, String name) throws IOException {
        byte[] start = start(path);
        if (SigprocKeys.isMagic(start)) {
            return Optional.of(SigprocHeader.read(path, name));
        }
        if (FitsUnits.isMagic(start)) {
            return Optional.of(PsrfitsHeader.read(path, name));
        }
        if (Files.isRegularFile(SpotlightHeader.headerFile(path))) {
            return Optional.of(new SpotlightHeader(path, name));
        }
        Optional<FileHeader> dada = DadaFile.read(path, name);
        if (dada.isPresent()) {
            return dada;
        }
        return SpotlightHeader.rawFile(path).map(raw -> {
            String rawName = SpotlightHeader.withoutSuffix(name);
            if (!Files.isRegularFile(raw)) {
                throw NoSpectra.refusal(name + " is only a header", "put its samples, " + rawName + ", beside it");
            }
            return new SpotlightHeader(raw, rawName);
        });
    }

    /** Whether bytes start a format that has its header within it. */
    static boolean isKnown(byte[] start) {
        return SigprocKeys.isMagic(start) || FitsUnits.isMagic(start);
    }

    /** The refusal of a file that starts with these bytes and is in none of the formats. */
    static BadInputException foreign(byte[] start, String name) {
        if (start.length == 0) {
            return NoSpectra.refusal(name + " is empty", "copy or write it again");
        }
        String hex = HexFormat.of().formatHex(start);
        for (var compression : COMPRESSED.entrySet()) {
            if (hex.startsWith(compression.getKey())) {
                return new BadInputException(
                        name + " is compressed with " + compression.getValue() + "; unpack it first");
            }
        }
        return new BadInputException(name + " is not a SIGPROC filterbank or a PSRFITS file or a DADA file, and has no "
                + SpotlightHeader.SUFFIX
                + " header beside it as a SPOTLIGHT raw file does; give a file in one of those formats");
    }

    static byte[] start(Path path) throws IOException {
        try (OpenFile file = new OpenFile(path)) {
            return file.readUpTo(0, SigprocKeys.MAGIC_BYTES);
        }
    }
}

package searchlight.release;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorOutputStream;
import org.apache.commons.compress.compressors.gzip.GzipParameters;

/** A folder as a .tar.gz that anyone can read, whoever built it. */
final class Tarball {
    private static final int BUFFER_BYTES = 1 << 16;

    private Tarball() {}

    /** @param name what the folder is called in the archive */
    static void write(Path folder, String name, Path archive) throws IOException {
        GzipParameters stored = new GzipParameters();
        stored.setCompressionLevel(Deflater.NO_COMPRESSION); // nearly all is jars, which are compressed already
        stored.setBufferSize(BUFFER_BYTES);
        try (OutputStream gzip = new GzipCompressorOutputStream(Files.newOutputStream(archive), stored);
                var tar = new TarArchiveOutputStream(new BufferedOutputStream(gzip, BUFFER_BYTES));
                Stream<Path> all = Files.walk(folder)) {
            tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
            for (Path path : all.sorted().toList()) {
                add(path, Path.of(name).resolve(folder.relativize(path)).toString(), tar);
            }
        }
    }

    private static void add(Path path, String name, TarArchiveOutputStream tar) throws IOException {
        boolean isFile = Files.isRegularFile(path);
        TarArchiveEntry entry = new TarArchiveEntry(isFile ? name : name + "/");
        entry.setSize(isFile ? Files.size(path) : 0);
        entry.setMode(Files.isExecutable(path) ? 0755 : 0644);
        tar.putArchiveEntry(entry);
        if (isFile) {
            Files.copy(path, tar);
        }
        tar.closeArchiveEntry();
    }
}

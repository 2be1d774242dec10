package searchlight.cuda;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import jcuda.driver.JCudaDriver;

/**
 * Loads JCuda's native library from a file of this class loader's own.
 *
 * <p>A JVM lets only one class loader load a file, and Flink gives the job a new loader after a JobManager has failed
 * over. JCuda always unpacks to the same name in the temporary folder, and can be steered only by the property that
 * names that folder.
 */
final class JCudaLibrary {
    private static final String TEMPORARY = "java.io.tmpdir";

    private JCudaLibrary() {}

    /** @throws LinkageError if JCuda cannot load its library, or that cannot load the driver */
    static void load() throws IOException {
        // Every class loader shares this lock, as it shares the property.
        synchronized (System.getProperties()) {
            String usual = System.getProperty(TEMPORARY);
            Path own = Files.createTempDirectory("jcuda-");
            // Another thread may read the property meanwhile and keep it, so the folder lasts as long as the process.
            own.toFile().deleteOnExit();
            System.setProperty(TEMPORARY, own.toString());
            try {
                JCudaDriver.setExceptionsEnabled(false); // the class loads the library when it is first used
            } finally {
                System.setProperty(TEMPORARY, usual);
                deleteUnpacked(own);
            }
        }
    }

    /** A loaded library needs its file no more. */
    private static void deleteUnpacked(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(file -> file.getFileName().toString().contains("JCuda"))
                    .toList()) {
                Files.delete(file);
            }
        }
    }
}

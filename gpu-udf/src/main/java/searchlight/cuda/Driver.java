package searchlight.cuda;

import java.io.File;
import java.io.IOException;
import java.util.stream.Stream;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;
import searchlight.text.Faults;

/** Finds NVIDIA's driver and starts it. */
final class Driver {
    private static final String LIBRARY = "libcuda.so.1";
    private static final String MISSING = "the NVIDIA driver (" + LIBRARY + ") is not installed";

    /** A class that failed to load gives another, emptier error from then on. */
    private static @Nullable String unloadable;

    private static boolean loaded;

    private Driver() {}

    /** Looks only for files, so that a machine with no driver never pays for unpacking and loading JCuda. */
    static boolean isInstalled() {
        Stream<File> nodes =
                Stream.of("/dev/nvidiactl", "/proc/driver/nvidia", "/dev/dxg").map(File::new);
        String folders =
                System.getenv().getOrDefault("LD_LIBRARY_PATH", "") + ":/usr/lib/x86_64-linux-gnu:/usr/lib64:/usr/lib";
        Stream<File> libraries = Stream.of(folders.split(":")).map(folder -> new File(folder, LIBRARY));
        return Stream.concat(nodes, libraries).anyMatch(File::exists);
    }

    /** Returns the number of devices, or throws {@link BadInputException} with why there is none. */
    static synchronized int start() {
        if (!isInstalled()) {
            throw new BadInputException(MISSING);
        }
        if (!"amd64".equals(System.getProperty("os.arch"))) {
            throw new BadInputException("the CUDA back end is built only for Linux on x86-64");
        }
        load();
        int[] count = new int[1];
        int result = JCudaDriver.cuInit(0);
        if (result == CUresult.CUDA_SUCCESS) {
            result = JCudaDriver.cuDeviceGetCount(count);
        }
        if (result != CUresult.CUDA_SUCCESS || count[0] == 0) {
            throw new BadInputException("the NVIDIA driver finds no GPU that it can use"
                    + (result == CUresult.CUDA_SUCCESS ? "" : " (" + nameOf(result) + ")"));
        }
        return count[0];
    }

    static String nameOf(int result) {
        String name = CUresult.stringFor(result);
        return name.startsWith("CUDA_") ? name : "CUDA error " + result;
    }

    private static void load() {
        if (!loaded && unloadable == null) {
            try {
                JCudaLibrary.load();
                loaded = true;
            } catch (IOException e) {
                throw new BadInputException(
                        "JCuda cannot be unpacked into " + System.getProperty("java.io.tmpdir") + " ("
                                + Faults.reason(e) + "). Name another folder with JAVA_OPTS=-Djava.io.tmpdir=DIR",
                        e);
            } catch (LinkageError e) {
                unloadable = whyUnloadable(String.valueOf(e.getMessage()));
            }
        }
        if (unloadable != null) {
            throw new BadInputException(unloadable);
        }
    }

    /** JCuda's message is two stack traces, of which the last has the cause. */
    private static String whyUnloadable(String traces) {
        if (traces.contains(LIBRARY + ": cannot open")) {
            return MISSING;
        }
        return "JCuda cannot load the NVIDIA driver: "
                + traces.lines()
                        .filter(line -> line.startsWith("java."))
                        .reduce((earlier, later) -> later)
                        .orElse(traces.lines().findFirst().orElse(""));
    }
}

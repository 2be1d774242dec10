package searchlight.cuda;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import searchlight.domain.BadInputException;

/** The kernels as nvcc compiled them when the package was built. The driver turns them into a device's own code. */
record Ptx(String text) {
    private static final Pattern PARAMETER = Pattern.compile("\\.param \\.(\\w+)");
    private static final Pattern VERSION = Pattern.compile("(?m)^\\.version (\\d+)\\.(\\d+)");
    /** PTX 7.0 came with CUDA 11.0, and the two have kept in step since. */
    private static final int CUDA_AHEAD = 4;

    static Ptx packaged() {
        try (InputStream stream = Ptx.class.getResourceAsStream("kernels.ptx")) {
            if (stream == null) {
                throw new BadInputException("this package was built without the CUDA kernels. Install the CUDA"
                        + " toolkit, and build again with 'mvn -Dquick -DskipTests package'");
            }
            return new Ptx(new String(stream.readAllBytes(), US_ASCII));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The oldest version of CUDA whose driver can load it. */
    String release() {
        Matcher version = VERSION.matcher(text);
        return version.find() ? (Integer.parseInt(version.group(1)) + CUDA_AHEAD) + "." + version.group(2) : "unknown";
    }

    /** The types that a kernel takes, such as {@code u64}. The driver would read any others without complaint. */
    List<String> parameters(Kernel kernel) {
        int start = text.indexOf(".entry " + kernel.entry() + "(");
        return PARAMETER
                .matcher(text)
                .region(start, text.indexOf(')', start))
                .results()
                .map(found -> found.group(1))
                .toList();
    }
}

package searchlight.cli;

import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import searchlight.classify.BurstModel;
import searchlight.classify.ModelChoice;
import searchlight.cuda.Gpus;
import searchlight.features.Features;
import searchlight.features.Image;
import searchlight.kernels.Backend;
import searchlight.search.SearchCheck;
import searchlight.settings.Settings;

/** A process that does as a TaskManager does after a JobManager's failover: it loads our classes afresh, and uses them. */
final class Failover {
    private Failover() {}

    public static void main(String[] args) throws Exception {
        List<URL> classPath = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            classPath.add(Path.of(entry).toUri().toURL());
        }
        // The earlier ones stay reachable, so that no collection of garbage unloads their libraries.
        List<ClassLoader> loaders = new ArrayList<>();
        while (loaders.size() < 3) {
            var loader = new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
            loaders.add(loader);
            var constructor = loader.loadClass(NativeWork.class.getName()).getDeclaredConstructor();
            constructor.setAccessible(true);
            System.out.println("loader " + loaders.size() + ": " + ((Supplier<?>) constructor.newInstance()).get());
        }
    }

    /** Runs kernels through JCuda, and the model through ONNX Runtime. */
    static final class NativeWork implements Supplier<String> {
        @Override
        public String get() {
            var gpus = Gpus.usable(
                    Settings.DEFAULTS.with(Backend.SETTING, "cuda"),
                    SearchCheck.all().get(0));
            SplittableRandom random = new SplittableRandom(1);
            Image noise = Image.normalised((row, bin) -> random.nextGaussian());
            try (BurstModel model = new ModelChoice("bundled").load()) {
                return gpus + " " + model.probabilities(List.of(new Features(noise, noise)))[0];
            }
        }
    }
}

package searchlight.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import searchlight.domain.BadInputException;
import searchlight.training.TrainingSet;

@Command(
        name = "training-set",
        header = "Writes labelled FETCH-format candidates from simulated scans, to train or test a classifier.")
final class TrainingSetCommand implements Callable<Integer> {
    private static final int MOST = 1_000_000;
    private static final int PROGRESS_EVERY = 100;

    @Option(names = "--out", paramLabel = "DIR", required = true, description = "A new or empty folder.")
    Path out = Path.of("");

    @Option(names = "--count", paramLabel = "N", description = "How many files, of 0.5 MB each. Default: 1000.")
    int count = 1000;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same files. Default: 1.")
    long seed = 1;

    @Option(
            names = "--test",
            description = "Only what the search finds from S/N 10 up, in scans unlike any that are made for training.")
    boolean test;

    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it
    CommandSpec spec;

    private int reported;

    @Override
    public Integer call() throws IOException {
        if (count < 1 || count > MOST) {
            throw new BadInputException("--count: expected a whole number from 1 to " + MOST + ", not " + count);
        }
        if (Files.exists(out) && !isEmptyFolder(out)) {
            throw new BadInputException("--out: " + out + " is not an empty folder. Choose another");
        }
        TrainingSet set = new TrainingSet(test ? TrainingSet.Use.TEST : TrainingSet.Use.TRAINING, seed, out);
        set.write(count, this::progress);
        spec.commandLine()
                .getOut()
                .println(out + ": " + set.bursts() + " bursts (label 1), " + (count - set.bursts())
                        + " others (label 0)");
        return 0;
    }

    private void progress(int written) {
        if (written >= reported + PROGRESS_EVERY) {
            reported = written;
            spec.commandLine().getErr().println(written + " of " + count + " written");
        }
    }

    private static boolean isEmptyFolder(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return false;
        }
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.findAny().isEmpty();
        }
    }
}

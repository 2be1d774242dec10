package searchlight.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import searchlight.classify.BurstModel;
import searchlight.classify.CandidateFile;
import searchlight.classify.ModelChoice;
import searchlight.domain.BadInputException;
import searchlight.features.FeatureStyle;
import searchlight.features.Features;
import searchlight.settings.Settings;
import searchlight.text.Csv;
import searchlight.text.Faults;

/** A file that cannot be read is named and passed over, so that it does not cost the others their scores. */
@Command(name = "classify", header = "Prints each FETCH-format candidate's probability of being a burst, as CSV.")
final class ClassifyCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "FILE.h5",
            arity = "1..*",
            description = "A candidate from Searchlight, your or candies, or a folder with .h5 files at any depth.")
    List<Path> paths = List.of();

    @Option(
            names = "--classifier",
            paramLabel = "FILE.onnx",
            description = "Any model with FETCH's inputs and output. Default: the bundled one.")
    String classifier = "bundled";

    @Option(
            names = "--features",
            paramLabel = "auto|candies|your|fitted",
            description = "Whose images the model was trained on, if it does not say. Default: those of your.")
    String styleName = "auto";

    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it
    CommandSpec spec;

    private boolean allRead = true;

    @Override
    public Integer call() throws IOException {
        List<Path> files = new ArrayList<>();
        for (Path path : paths) {
            files.addAll(Files.isDirectory(path) ? candidatesIn(path) : List.of(path));
        }
        Settings settings =
                Settings.DEFAULTS.with(ModelChoice.SETTING, classifier).with(ModelChoice.FEATURES, styleName);
        try (BurstModel model = settings.get(ModelChoice.SETTING).load()) {
            FeatureStyle style = model.style(settings.get(ModelChoice.FEATURES));
            spec.commandLine().getOut().println("file,probability");
            for (int from = 0; from < files.size(); from += BurstModel.BATCH) {
                print(model, style, files.subList(from, Math.min(files.size(), from + BurstModel.BATCH)));
            }
        }
        return allRead ? 0 : Failures.BAD_INPUT;
    }

    private void print(BurstModel model, FeatureStyle style, List<Path> files) {
        List<Path> read = new ArrayList<>();
        List<Features> features = new ArrayList<>();
        for (Path file : files) {
            try {
                features.add(CandidateFile.read(file, style, this::warn));
                read.add(file);
            } catch (BadInputException e) {
                allRead = false;
                warn(String.valueOf(e.getMessage()));
            }
        }
        double[] probabilities = model.probabilities(features);
        for (int i = 0; i < read.size(); i++) {
            spec.commandLine()
                    .getOut()
                    .printf(Locale.ROOT, "%s,%.4f%n", Csv.cell(read.get(i).toString()), probabilities[i]);
        }
    }

    private void warn(String message) {
        spec.commandLine().getErr().println("searchlight: " + Faults.printable(message));
    }

    private static List<Path> candidatesIn(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            List<Path> files = all.filter(Files::isRegularFile)
                    .filter(file -> file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.(h5|hdf5)"))
                    .sorted()
                    .toList();
            if (files.isEmpty()) {
                throw new BadInputException(folder + ": holds no .h5 files; name the candidates, or their folder");
            }
            return files;
        }
    }
}

package searchlight.cli;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import searchlight.inject.BurstLibrary;
import searchlight.inject.LibraryBurst;

/** A mixin with the flags that take a burst's shape from a library. */
final class LibraryOptions {
    @Option(
            names = "--library",
            paramLabel = "DIR|FILE",
            order = HelpPage.BURSTS,
            description = "Ready-made bursts with no noise, as .npy arrays or float filterbanks, in place of a model.")
    @Nullable
    Path place;

    @Option(
            names = "--burst",
            paramLabel = "NAME",
            order = HelpPage.BURSTS,
            description = "The file in that folder to use. Default: one drawn from them all.")
    @Nullable
    String name;

    /** The library for data of some number of channels; 0 if that is unknown. */
    BurstLibrary open(int channels) {
        return place == null ? BurstLibrary.EMPTY : BurstLibrary.open(place, channels);
    }

    /** The shapes to draw from; none for a model. */
    List<LibraryBurst> shapes(BurstLibrary library) {
        return name == null ? library.all() : List.of(library.named(name));
    }
}

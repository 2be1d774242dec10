package searchlight.inject;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import searchlight.domain.BadInputException;
import searchlight.domain.BeamSource;
import searchlight.domain.Scan;
import searchlight.domain.Spectra;
import searchlight.formats.EditableCopy;
import searchlight.formats.Observation;
import searchlight.formats.ReadOptions;
import searchlight.settings.Settings;
import searchlight.text.Numbers;

/** Injects into a copy of a file, in its own levels. Samples that no burst touches keep their bytes. */
public final class FileInjector {
    private final Path input;
    private final ReadOptions options;
    private final BeamSource source;

    public FileInjector(Path input, ReadOptions options) {
        if (Files.isDirectory(input)
                || input.toString().equals("-")
                || (Files.exists(input) && !Files.isRegularFile(input))) {
            throw new BadInputException(input + " is a folder or a pipe; give one file of one beam");
        }
        this.input = input;
        this.options = options;
        source = Observation.open(List.of(input), options).get(0);
    }

    public Scan scan() {
        return source.scan();
    }

    /** Draws a burst for this file, and refuses one that cannot go into it. */
    public Injection place(InjectionRequest request, Settings settings) {
        if (!request.population().has(Parameter.TIME)) {
            throw new BadInputException("a burst needs a time; give --time");
        }
        if (request.position() != null) {
            throw new BadInputException("a file has one beam, which gets the whole burst; leave out ra and dec");
        }
        Injection injection = request.draw(scan(), source.beam(), settings);
        injection.requireWithin(scan(), source.samples());
        var unused = injection.image(scan().band()); // fails now if it is going to
        return injection;
    }

    /** Writes the copy, whole or not at all, and returns how much of each injection it holds. */
    public List<Delivery> write(List<Injection> injections, Path output, boolean overwrite) throws IOException {
        checkOutput(output, overwrite);
        Path partial = output.resolveSibling("." + UUID.randomUUID() + ".partial");
        try {
            List<Delivery> deliveries;
            try (EditableCopy copy = EditableCopy.of(input, partial, options)) {
                deliveries = inject(copy, injections);
            }
            for (int i = 0; i < injections.size(); i++) {
                if (deliveries.get(i).offered() == 0) {
                    throw new BadInputException(input + " has no noise to measure around "
                            + Numbers.plain(injections.get(i).burst().timeS())
                            + " s: its samples there are missing, constant or too few; give another time or file");
                }
            }
            Files.move(partial, output, StandardCopyOption.REPLACE_EXISTING);
            return deliveries;
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private void checkOutput(Path output, boolean overwrite) throws IOException {
        if (Files.isDirectory(output)) {
            throw new BadInputException("--out: " + output + " is a folder. Name a file");
        }
        if (Files.exists(output) && Files.isSameFile(input, output)) {
            throw new BadInputException(
                    "--out: " + output + " is the input, which is never changed. Name another file");
        }
        if (Files.exists(output) && !overwrite) {
            throw new BadInputException("--out: " + output + " exists. Name another file, or add --overwrite");
        }
        Files.createDirectories(output.toAbsolutePath().getParent());
    }

    private static List<Delivery> inject(EditableCopy copy, List<Injection> injections) throws IOException {
        Scan scan = copy.scan();
        int polarisations = copy.polarisations();
        int window = (int) Math.min(copy.samples(), Injector.windowSamples(scan.band()));
        Spectra spectra = scan.newSpectra(window);
        List<Delivery> deliveries = new ArrayList<>(Collections.nCopies(injections.size(), Delivery.NOTHING));
        for (int polarisation = 0; polarisation < polarisations; polarisation++) {
            List<Injection> parts = share(injections, polarisation, polarisations);
            Injector injector = new Injector(scan, parts, (part, firstSample, delivery) -> {
                Delivery scaled = new Delivery(delivery.offered() / polarisations, delivery.recorded() / polarisations);
                int index = parts.indexOf(part);
                deliveries.set(index, deliveries.get(index).plus(scaled));
            });
            for (long next = 0; next < copy.samples(); next += window) {
                if (injector.touches(next, window)) {
                    // The last window reaches back, so that a short remainder is still measured well.
                    long first = Math.min(next, copy.samples() - window);
                    copy.read(polarisation, first, spectra);
                    injector.inject(first, spectra, (int) (next - first));
                    copy.write(polarisation, first, spectra);
                }
            }
        }
        return deliveries;
    }

    /** Polarisations that are summed have independent noise, and draw as if they were different beams. */
    private static List<Injection> share(List<Injection> injections, int polarisation, int polarisations) {
        return injections.stream()
                .map(whole -> new Injection(whole.id(), polarisation, whole.burst(), whole.ready(), false)
                        .withSnr(whole.burst().snr() / Math.sqrt(polarisations)))
                .toList();
    }
}

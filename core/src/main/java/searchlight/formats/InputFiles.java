package searchlight.formats;

import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import searchlight.domain.BadInputException;
import searchlight.text.Faults;

/** Turns the files, folders and pipes that a user named into recordings. Every header is checked on the way. */
final class InputFiles {
    /** In a folder other files are passed over, but one with such a name is meant to be read. */
    private static final String DATA_NAME = "(?is).*\\.(fil|sf|fits|psrfits|raw(\\.\\d+)?)";

    private final ReadOptions options;
    private final List<Recording> recordings = new ArrayList<>();
    private final Set<Object> seen = new HashSet<>();
    private final SurveyHeaders surveyHeaders;

    /** The refusals of files that hold no spectra, by what each says of its file. */
    private final Map<String, BadInputException> leftOut = new LinkedHashMap<>();

    private InputFiles(ReadOptions options) {
        this.options = options;
        this.surveyHeaders = new SurveyHeaders(options);
    }

    /** In the order given, and by name within a folder. A file with no spectra is refused only if no other has any. */
    static List<Recording> recordings(List<Path> paths, ReadOptions options) {
        InputFiles input = new InputFiles(options);
        for (Path path : paths) {
            try {
                input.add(path);
            } catch (IOException e) {
                throw Faults.unreadable(path, e);
            } catch (BadInputException e) {
                input.leaveOut(e);
            }
        }
        if (input.recordings.isEmpty() && !input.leftOut.isEmpty()) {
            throw input.leftOut.values().iterator().next();
        }
        input.leftOut.keySet().forEach(fact -> options.note(fact + "; it is left out"));
        return input.recordings;
    }

    /** The header of one file or pipe. */
    static FileHeader header(Path path) throws IOException {
        if (Files.isDirectory(path)) {
            throw new BadInputException(path + " is a folder; give one of its files");
        }
        boolean standardInput = path.toString().equals("-");
        String name = standardInput ? "standard input" : path.toString();
        Path file = path;
        if (standardInput) {
            file = spool(System.in, name);
        } else if (Files.readAttributes(path, BasicFileAttributes.class).isOther()) {
            try (InputStream pipe = new FileInputStream(path.toFile())) {
                file = spool(pipe, name);
            }
        }
        Optional<FileHeader> header = Formats.headerOf(file, name);
        if (header.isEmpty()) {
            throw Formats.foreign(Formats.start(file), name);
        }
        return header.get();
    }

    private void add(Path path) throws IOException {
        if (Files.isDirectory(path)) {
            addFolder(path);
        } else {
            add(header(path), path);
        }
    }

    private void addFolder(Path folder) throws IOException {
        List<Path> files;
        try (Stream<Path> entries = Files.list(folder)) {
            files = entries.filter(file -> !file.getFileName().toString().startsWith(".") && !Files.isDirectory(file))
                    .limit(Limits.FILES + 1)
                    .sorted((a, b) -> NaturalOrder.compare(a.toString(), b.toString()))
                    .toList();
        }
        if (files.size() > Limits.FILES) {
            throw new BadInputException(
                    folder + " holds more than the limit of " + Limits.FILES + " files; search it in parts");
        }
        List<String> others = new ArrayList<>();
        for (Path file : files) {
            try {
                Optional<FileHeader> header =
                        Files.isRegularFile(file) ? Formats.headerOf(file, file.toString()) : Optional.empty();
                if (header.isPresent() || file.toString().matches(DATA_NAME)) {
                    add(header.isPresent() ? header.get() : header(file), file);
                } else {
                    others.add(Faults.printable(file.getFileName().toString()));
                }
            } catch (IOException e) {
                throw Faults.unreadable(file, e);
            } catch (BadInputException e) {
                leaveOut(e);
            }
        }
        if (others.size() == files.size()) {
            throw new BadInputException(folder + " holds no SIGPROC, PSRFITS or SPOTLIGHT raw file, and no DADA file;"
                    + " folders within it are not searched, so name those");
        }
        if (!others.isEmpty()) {
            options.note(folder + ": passed over what is in no format that can be searched: " + others.get(0)
                    + (others.size() > 1 ? " and " + (others.size() - 1) + " more" : ""));
        }
    }

    /** A raw file and its header file are one input, and naming both is no mistake. */
    private void add(FileHeader header, Path named) throws IOException {
        if (Files.isRegularFile(named) && !seen.add(List.of("named", identity(named)))) {
            options.note(named + " was given twice; reading it once");
        } else if (seen.add(identity(header.dataFile()))) {
            recordings.addAll(surveyHeaders.recordings(header));
        }
    }

    private void leaveOut(BadInputException refusal) {
        leftOut.putIfAbsent(NoSpectra.factOf(refusal).orElseThrow(() -> refusal), refusal);
    }

    /** The same for every name and link of one file. */
    private static Object identity(Path file) throws IOException {
        return Objects.requireNonNullElse(
                Files.readAttributes(file, BasicFileAttributes.class).fileKey(), file.toRealPath());
    }

    /** A search reads a beam more than once, so a pipe is kept in a temporary file until the process ends. */
    private static Path spool(InputStream pipe, String name) throws IOException {
        BufferedInputStream in = new BufferedInputStream(pipe);
        in.mark(SigprocKeys.MAGIC_BYTES);
        byte[] start = in.readNBytes(SigprocKeys.MAGIC_BYTES);
        in.reset();
        if (!Formats.isKnown(start)) {
            throw Formats.foreign(start, name);
        }
        Path file = Files.createTempFile("searchlight-pipe", null);
        file.toFile().deleteOnExit();
        Files.copy(in, file, StandardCopyOption.REPLACE_EXISTING);
        return file;
    }
}

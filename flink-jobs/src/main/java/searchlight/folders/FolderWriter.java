package searchlight.folders;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.AWTError;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;
import searchlight.alerts.Alerts;
import searchlight.beam.CleanCache;
import searchlight.domain.CleanBeam;
import searchlight.domain.RawBeam;
import searchlight.kernels.Backend;
import searchlight.plot.Portrait;
import searchlight.plot.TriggerPlot;
import searchlight.results.Trigger;
import searchlight.results.TriggerFolders;
import searchlight.settings.Settings;

/** Makes one trigger's files. Each appears whole or not at all, and one that fails does not stop the others. */
public final class FolderWriter {
    /** Gives a trigger's brightest beam. */
    public interface Beams {
        RawBeam open(Trigger trigger) throws IOException;
    }

    private interface Step {
        void run() throws IOException;
    }

    private interface Content {
        void write(OutputStream out) throws IOException;
    }

    private final TriggerFolders folders;
    private final Settings settings;
    private final Beams beams;
    private final CleanCache cache;
    private final Set<TriggerFile> wanted;
    private final Room room;

    public FolderWriter(TriggerFolders folders, Settings settings, Beams beams) {
        this(folders, settings, beams, new CleanCache());
    }

    public FolderWriter(TriggerFolders folders, Settings settings, Beams beams, CleanCache cache) {
        this.cache = cache;
        this.folders = folders;
        this.settings = settings;
        this.beams = beams;
        this.wanted = settings.get(TriggerFile.WANTED);
        this.room = new Room(folders, settings);
    }

    /** Returns a sentence for each file that could not be made. */
    public List<String> write(Trigger trigger) {
        List<String> faults = new ArrayList<>();
        attempt("folder", faults, () -> admit(trigger));
        if (!faults.isEmpty()) {
            return faults;
        }
        if (wanted.contains(TriggerFile.VOEVENT)) {
            attempt("VOEvent", faults, () -> saveText(trigger, ".xml", new Alerts(settings).voEvent(trigger)));
        }
        if (wanted.contains(TriggerFile.FIL) || wanted.contains(TriggerFile.PLOT)) {
            attempt("data", faults, () -> writeData(trigger, faults));
        }
        return faults;
    }

    /** The classifier saves its features before the source is known, so they go again where there is no room. */
    private void admit(Trigger trigger) throws IOException {
        try {
            room.admit(trigger);
        } catch (IOException noRoom) {
            Files.deleteIfExists(folders.featuresOf(trigger.event().id(), true));
            var unused = folders.folderOf(trigger.event().id()).toFile().delete(); // only if it is empty
            throw noRoom;
        }
    }

    private void writeData(Trigger trigger, List<String> faults) throws IOException {
        try (Excerpt excerpt = new Excerpt(trigger, beams.open(trigger))) {
            CleanBeam clean = cache.cleaned(
                    trigger.scan(), trigger.event().candidate().beam(), settings, excerpt, trigger.editor());
            Portrait portrait = new Portrait(trigger.scan().band(), trigger.pulse());
            LongConsumer cleanForPlot = first -> {
                if (wanted.contains(TriggerFile.PLOT) && portrait.needs(first, clean.stretchSamples())) {
                    var unused = clean.stretch(first / clean.stretchSamples());
                }
            };
            if (wanted.contains(TriggerFile.FIL)) {
                attempt("filterbank", faults, () -> {
                    room.requireForFilterbank(excerpt.bytes(), trigger);
                    save(trigger, ".fil", out -> excerpt.write(out, cleanForPlot));
                });
            }
            if (wanted.contains(TriggerFile.PLOT)) {
                attempt("plot", faults, () -> {
                    portrait.fill(clean, settings.get(Backend.SETTING).kernels());
                    TriggerPlot plot = new TriggerPlot(trigger, portrait);
                    saveText(trigger, TriggerFolders.PLOT_DATA, plot.json());
                    save(trigger, ".png", plot::writePng);
                });
            }
        }
    }

    private void saveText(Trigger trigger, String suffix, String text) throws IOException {
        save(trigger, suffix, out -> out.write(text.getBytes(UTF_8)));
    }

    private void save(Trigger trigger, String suffix, Content content) throws IOException {
        String id = trigger.event().id();
        Files.createDirectories(folders.folderOf(id));
        Path partial = folders.fileOf(id, suffix + ".part");
        try {
            try (OutputStream out = Files.newOutputStream(partial)) {
                content.write(out);
            }
            room.add(Files.size(partial));
            Files.move(partial, folders.fileOf(id, suffix), StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    /** A machine with no fonts fails with one kind of error or another. */
    private static void attempt(String what, List<String> faults, Step step) {
        try {
            step.run();
        } catch (IOException | RuntimeException | LinkageError | VirtualMachineError | AWTError e) {
            faults.add("its " + what + " was not saved: " + (e.getClass() == IOException.class ? e.getMessage() : e));
        }
    }
}

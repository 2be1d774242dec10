package searchlight.cli;

import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
import searchlight.formats.ReadOptions;
import searchlight.settings.Settings;

/** A mixin that gives a command the flags that say how files are read. */
@Command
final class ReadFlags {
    /** Hundreds of files with one oddity should not hide what else is said. */
    private static final int MAX_NOTES = 20;

    private final SettingFlags flags = new SettingFlags();
    private int notes;

    @Spec(Spec.Target.MIXEE)
    void addFlagsTo(CommandSpec command) {
        flags.addTo(command, ReadOptions.SETTINGS, HelpPage.READING);
    }

    /** The settings with these flags' values. */
    Settings over(Settings base) {
        return flags.over(base);
    }

    /** Options that print their notes to {@code err}. */
    ReadOptions options(PrintWriter err) {
        return options(Settings.DEFAULTS, err);
    }

    /** The same, where a settings file may have given some. */
    ReadOptions options(Settings base, PrintWriter err) {
        return ReadOptions.of(over(base), note -> {
            if (++notes <= MAX_NOTES) {
                err.println("Note: " + note);
            } else if (notes == MAX_NOTES + 1) {
                err.println("Further notes on the files are left out; 'searchlight header FILE' gives those of one.");
            }
        });
    }
}

package searchlight.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import searchlight.job.JobSettings;
import searchlight.settings.Settings;
import searchlight.settings.SettingsFile;

/** A mixin that gives a command one flag for each search setting, and a file to keep them in. */
final class SettingsOptions {

    private final SettingFlags flags = new SettingFlags();

    @Option(
            names = "--config",
            paramLabel = "FILE.yaml",
            order = HelpPage.SEARCH,
            description = "Settings as 'key: value' lines, with the keys of these flags. A flag wins over the file.")
    @Nullable
    Path config;

    @Spec(Spec.Target.MIXEE)
    void addFlagsTo(CommandSpec command) {
        flags.addTo(command, JobSettings.ALL, HelpPage.SEARCH);
    }

    /** What the user gave, checked. One file serves every command, so it may also say how files are read. */
    Settings settings() {
        return flags.over(config == null ? Settings.DEFAULTS : SettingsFile.read(config, JobSettings.WITH_READING));
    }
}

package searchlight.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import searchlight.job.JobSettings;
import searchlight.plan.DmPlan;
import searchlight.settings.Settings;
import searchlight.settings.SettingsFile;
import searchlight.sift.Thresholds;

/** A mixin that gives a command one flag for each search setting, and a file to keep them in. */
final class SettingsOptions {

    private static final Logger LOG = LoggerFactory.getLogger(SettingsOptions.class);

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
        Settings settings =
                flags.over(config == null ? Settings.DEFAULTS : SettingsFile.read(config, JobSettings.WITH_READING));
        if (settings.get(DmPlan.PLAN).isEmpty() && settings.get(DmPlan.DM_MAX) < settings.get(Thresholds.DM_MIN)) {
            LOG.warn(
                    "--dm-max {} is below --dm-min {}, so nothing can trigger",
                    settings.text(DmPlan.DM_MAX),
                    settings.text(Thresholds.DM_MIN));
        }
        return settings;
    }
}

package searchlight.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import searchlight.settings.Setting;
import searchlight.settings.Settings;

/** One flag for each of a list of settings. */
final class SettingFlags {
    private final Map<Setting<?>, OptionSpec> flags = new LinkedHashMap<>();

    /** Adds the flags to a command. Its help lists them in a section of {@link HelpPage}. */
    void addTo(CommandSpec command, List<Setting<?>> settings, int section) {
        for (Setting<?> setting : settings) {
            String byDefault = setting.defaultText().isEmpty() ? "" : " Default: " + setting.defaultText() + ".";
            OptionSpec flag = OptionSpec.builder("--" + setting.key())
                    .type(String.class)
                    .paramLabel(setting.label())
                    .description((setting.help() + byDefault).replace("%", "%%"))
                    .order(section)
                    .build();
            flags.put(setting, flag);
            command.addOption(flag);
        }
    }

    /** The settings with what the user gave, checked, in place of their values. */
    Settings over(Settings base) {
        Settings settings = base;
        for (var flag : flags.entrySet()) {
            String text = flag.getValue().getValue();
            if (text != null) {
                settings = settings.with(flag.getKey(), text);
            }
        }
        return settings;
    }
}

package searchlight.folders;

import java.util.List;
import java.util.Set;
import searchlight.settings.Setting;
import searchlight.settings.Settings;
import searchlight.text.Choices;

/** The files that a trigger's folder can get, beside the classifier's features. */
public enum TriggerFile {
    FIL,
    PLOT,
    VOEVENT;

    static final Setting<Set<TriggerFile>> WANTED = Setting.of(
            "trigger-files",
            "LIST|none",
            "fil,plot,voevent",
            "What each trigger's folder gets: the raw beam around it, its plot and its VOEvent.",
            text -> Choices.parse(text, TriggerFile.class));

    public static final List<Setting<?>> SETTINGS = List.of(WANTED, Room.MAX_GB);

    public static boolean anyWanted(Settings settings) {
        return !settings.get(WANTED).isEmpty();
    }
}

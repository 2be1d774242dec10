package searchlight.sift;

import java.util.List;
import searchlight.domain.Pulse;
import searchlight.domain.Verdict;
import searchlight.search.PulseSearch;
import searchlight.settings.Setting;
import searchlight.settings.Settings;

/** The limits that a pulse must keep to become a trigger. They can change during an observation. */
public record Thresholds(double snrMin, double dmMin, double widthMaxMs) {
    public static final Setting<Double> SNR_MIN =
            Setting.number("snr-min", 10, PulseSearch.SNR_MIN, 1e6, "The lowest matched S/N that triggers.");
    public static final Setting<Double> DM_MIN =
            Setting.number("dm-min", 10, 0, 100_000, "The lowest DM that triggers.");
    public static final Setting<Double> WIDTH_MAX_MS = Setting.number(
            "width-max-ms", 100, 0.001, 1e6, "The widest pulse that triggers, without its tail, in milliseconds.");
    public static final List<Setting<?>> SETTINGS = List.of(SNR_MIN, DM_MIN, WIDTH_MAX_MS);

    public static Thresholds of(Settings settings) {
        return new Thresholds(settings.get(SNR_MIN), settings.get(DM_MIN), settings.get(WIDTH_MAX_MS));
    }

    Verdict judge(Pulse pulse) {
        if (pulse.snrMatched() < snrMin) {
            return Verdict.LOW_SNR;
        }
        if (pulse.dm() < dmMin) {
            return Verdict.LOW_DM;
        }
        double widthMs = pulse.shape() == null ? pulse.widthMs() : pulse.shape().intrinsicMs();
        return widthMs > widthMaxMs ? Verdict.TOO_WIDE : Verdict.TRIGGER;
    }
}

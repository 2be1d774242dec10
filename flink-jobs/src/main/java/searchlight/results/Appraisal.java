package searchlight.results;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import searchlight.clean.RfiCleaner;
import searchlight.domain.Pulse;
import searchlight.domain.Scan;
import searchlight.sensitivity.Radiometer;
import searchlight.settings.Settings;
import searchlight.sky.Catalogue;
import searchlight.sky.Localisation;

/**
 * What follows from a trigger's measurements. Each part is null where the data do not tell.
 *
 * @param fluxJy the mean over the best boxcar and the pulse's part of the band, as if the source were at the centre of the brightest beam
 */
public record Appraisal(
        @Nullable Localisation where,
        @Nullable Double fluxJy,
        @Nullable String knownSource) {
    static final Appraisal NONE = new Appraisal(null, null, null);

    public static Appraisal of(Trigger trigger, Settings settings, Catalogue catalogue) {
        Pulse pulse = trigger.pulse();
        Optional<Localisation> where = Localisation.of(trigger.event());
        return new Appraisal(
                where.orElse(null),
                fluxJy(trigger, settings),
                where.flatMap(place ->
                                catalogue.match(place, pulse, trigger.scan().band()))
                        .orElse(null));
    }

    private static @Nullable Double fluxJy(Trigger trigger, Settings settings) {
        Pulse pulse = trigger.pulse();
        Scan scan = trigger.scan();
        double share = PulseBand.unmaskedShare(pulse, scan.band(), RfiCleaner.masked(scan, settings));
        return Radiometer.of(scan, trigger.place().announced().beam(), settings)
                .map(whole -> whole.inPart(share, trigger.liveMhz()).fluxJy(pulse.snr(), pulse.widthMs()))
                .filter(Double::isFinite)
                .orElse(null);
    }
}

package searchlight.sky;

import java.util.List;
import java.util.Optional;
import searchlight.domain.Band;
import searchlight.domain.ChannelRange;
import searchlight.domain.Pulse;
import searchlight.settings.Setting;
import searchlight.settings.Settings;

/** The sources that a trigger may be named after. */
public final class Catalogue {
    private static final Setting<List<KnownSource>> SOURCES = Setting.of(
                    "catalogue",
                    "FILE|none",
                    CatalogueText.NONE,
                    "Known sources: an export of the ATNF pulsar catalogue, or a CSV of name, ra, dec and dm.",
                    CatalogueText::parse)
            .resolvedBy(CatalogueText::resolve);

    private static final Setting<Double> MATCH_ARCMIN = Setting.number(
            "match-arcmin", 2, 0, 10_800, "A known source this near may match, even where the beams are narrower.");

    private static final Setting<Double> MATCH_DM_PERCENT =
            Setting.number("match-dm-percent", 5, 0, 100, "A known source this close in DM may match.");

    public static final List<Setting<?>> SETTINGS = List.of(SOURCES, MATCH_ARCMIN, MATCH_DM_PERCENT);

    /** How far a beam of unknown width is taken to see. */
    private static final double UNKNOWN_BEAM_DEG = 0.5;

    private final List<KnownSource> sources;
    private final double leastReachDeg;
    private final double dmShare;

    public Catalogue(Settings settings) {
        sources = settings.get(SOURCES);
        leastReachDeg = settings.get(MATCH_ARCMIN) / 60;
        dmShare = settings.get(MATCH_DM_PERCENT) / 100;
    }

    /** The name of the source that agrees best in position and DM, if any agrees in both. */
    public Optional<String> match(Localisation where, Pulse pulse, Band band) {
        ErrorEllipse error = where.error();
        double reachDeg = Math.max(
                leastReachDeg, error == null ? UNKNOWN_BEAM_DEG : Math.max(where.fwhmDeg(), 2 * error.majorDeg()));
        // DMs that differ by less than this smear a pulse by less than its width, across its own part of the band.
        double unresolvedDm = Math.max(pulse.widthS(), band.sampleS())
                / ChannelRange.of(pulse, band).unitSweepS(band);
        String name = null;
        double nearest = Double.POSITIVE_INFINITY;
        for (KnownSource source : sources) {
            double inDm = Math.abs(pulse.dm() - source.dm()) / Math.max(dmShare * source.dm(), unresolvedDm);
            double onSky = inDm > 1
                    ? inDm
                    : where.position().separationDeg(source.position()) / (reachDeg + source.radiusDeg());
            if (onSky <= 1 && Math.hypot(inDm, onSky) < nearest) {
                nearest = Math.hypot(inDm, onSky);
                name = source.name();
            }
        }
        return Optional.ofNullable(name);
    }
}

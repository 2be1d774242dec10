package searchlight.results;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import searchlight.domain.SkyPosition;
import searchlight.sky.ErrorEllipse;
import searchlight.sky.Galactic;
import searchlight.sky.Localisation;

/** A trigger's position, brightness and source. Those that the data do not tell are empty. */
final class AppraisalColumns {
    private static final double ARCSEC = 3600;

    static final List<Column<Trigger>> ALL = List.of(
            Column.of("target", trigger -> trigger.scan().source()),
            position("ra_deg", 7, SkyPosition::raDeg),
            position("dec_deg", 7, SkyPosition::decDeg),
            position("gl_deg", 7, position -> Galactic.of(position).longitudeDeg()),
            position("gb_deg", 7, position -> Galactic.of(position).latitudeDeg()),
            error("error_major_arcsec", 3, error -> ARCSEC * error.majorDeg()),
            error("error_minor_arcsec", 3, error -> ARCSEC * error.minorDeg()),
            error("error_angle_deg", 1, error -> Math.rint(10 * error.angleDeg()) % 1800 / 10),
            Column.real("flux_jy", 5, trigger -> trigger.appraisal().fluxJy()),
            Column.real("fluence_jy_ms", 5, Trigger::fluenceJyMs),
            Column.of("known_source", trigger -> trigger.appraisal().knownSource()));

    private AppraisalColumns() {}

    private static Column<Trigger> position(String name, int decimals, Function<SkyPosition, Double> value) {
        return Column.real(
                name,
                decimals,
                trigger -> where(trigger).map(Localisation::position).map(value).orElse(null));
    }

    private static Column<Trigger> error(String name, int decimals, Function<ErrorEllipse, Double> value) {
        return Column.real(
                name,
                decimals,
                trigger -> where(trigger).map(Localisation::error).map(value).orElse(null));
    }

    private static Optional<Localisation> where(Trigger trigger) {
        return Optional.ofNullable(trigger.appraisal().where());
    }
}

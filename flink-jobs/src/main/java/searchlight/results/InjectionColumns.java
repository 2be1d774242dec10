package searchlight.results;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import searchlight.domain.Candidate;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.events.CandidateId;
import searchlight.inject.Burst;
import searchlight.inject.Delivery;
import searchlight.inject.Injection;
import searchlight.inject.LibraryBurst;
import searchlight.inject.Score;
import searchlight.inject.Scorecard;

/** The columns of an injection's score. Those that do not apply, as for one that was refused, are empty. */
final class InjectionColumns {
    static final List<Column<Scorecard>> ALL = List.of(
            Column.of("id", Scorecard::id),
            Column.of("scan", card -> card.scan().id()),
            Column.of("beam", Scorecard::beam),
            Column.of("outcome", Scorecard::outcome),
            Column.of("reason", Scorecard::reason),
            asked("time_s", 6, Burst::timeS),
            column(
                    "mjd",
                    11,
                    card -> burst(card)
                            .map(burst -> card.scan().mjdAt(burst.timeS()).doubleValue())),
            asked("dm", 3, Burst::dm),
            asked("width_ms", 3, Burst::widthMs),
            asked("snr", 2, Burst::snr),
            asked("scattering_ms", 3, Burst::scatteringMs),
            asked("spectral_index", 2, burst -> burst.spectrum().index()),
            asked("centre_mhz", 3, burst -> burst.spectrum().centreMhz()),
            asked("bandwidth_mhz", 3, burst -> burst.spectrum().bandwidthMhz()),
            asked("scintillation_mhz", 3, burst -> burst.spectrum().scintillationMhz()),
            asked("sub_bursts", 0, burst -> burst.subBursts().count()),
            column(
                    "burst",
                    0,
                    card -> score(card)
                            .map(Score::injection)
                            .map(Injection::ready)
                            .map(LibraryBurst::name)),
            column("expected_snr", 2, card -> score(card).map(Score::expectedSnr)),
            column("clipping_loss", 3, card -> delivery(card).map(Delivery::clippingLoss)),
            column("missing_loss", 3, card -> delivery(card).map(Delivery::missingLoss)),
            recovered("recovered_snr", 2, Pulse::snr),
            recovered("recovered_time_s", 6, Pulse::timeS),
            recovered("recovered_dm", 3, Pulse::dm),
            recovered("recovered_width_ms", 3, Pulse::widthMs),
            column("candidate", 0, card -> best(card).map(best -> CandidateId.of(card.scan(), best))),
            column("triggers", 0, card -> score(card).map(Score::triggers)),
            fitted("recovered_snr_matched", 2, PulseShape::snrMatched),
            fitted("recovered_freq_low_mhz", 6, PulseShape::lowMhz),
            fitted("recovered_freq_high_mhz", 6, PulseShape::highMhz),
            fitted("recovered_scattering_ms", 3, PulseShape::scatteringMs),
            fitted("recovered_parts", 0, PulseShape::parts));

    private InjectionColumns() {}

    private static Column<Scorecard> asked(String name, int decimals, Function<Burst, ?> value) {
        return column(name, decimals, card -> burst(card).map(value));
    }

    private static Column<Scorecard> recovered(String name, int decimals, Function<Pulse, ?> value) {
        return column(name, decimals, card -> best(card).map(Candidate::pulse).map(value));
    }

    private static Column<Scorecard> fitted(String name, int decimals, Function<PulseShape, ?> value) {
        return column(
                name,
                decimals,
                card -> best(card)
                        .map(best ->
                                value.apply(best.pulse().shapeIn(card.scan().band()))));
    }

    private static Column<Scorecard> column(String name, int decimals, Function<Scorecard, Optional<?>> value) {
        return Column.real(name, decimals, card -> value.apply(card).orElse(null));
    }

    private static Optional<Score> score(Scorecard card) {
        return Optional.ofNullable(card.score());
    }

    private static Optional<Delivery> delivery(Scorecard card) {
        return Optional.ofNullable(card.delivery());
    }

    private static Optional<Burst> burst(Scorecard card) {
        return score(card).map(score -> score.injection().burst());
    }

    private static Optional<Candidate> best(Scorecard card) {
        return score(card).map(Score::best);
    }
}

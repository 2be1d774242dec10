package searchlight.cli;

import static searchlight.cli.Invocation.number;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import searchlight.domain.Band;
import searchlight.results.Row;

/** The triggers of one simulated scan, sorted by what caused them. */
final class Catch {
    /** A trigger is a pulse's if their times and their sweeps are this close. */
    private static final double MATCH_S = 0.1;

    /** By the origin of their pulse, as {@code truth.csv} has it. */
    final Map<String, List<Row>> byOrigin;

    /** Any but the first of a simulated pulse or of an injection. */
    final List<Row> doubled = new ArrayList<>();

    private final Band band;
    private final List<Map<String, String>> truth;

    Catch(Band band, List<Map<String, String>> truth, List<Row> triggers) {
        this.band = band;
        this.truth = truth;
        byOrigin = triggers.stream().collect(Collectors.groupingBy(this::originOf));
        triggers.stream()
                .collect(Collectors.groupingBy(this::causeOf))
                .values()
                .forEach(same -> doubled.addAll(same.subList(1, same.size())));
    }

    /** The triggers of a {@code burst}, a {@code pulsar}, swept {@code interference}, an {@code injection} or {@code nothing}. */
    List<Row> of(String origin) {
        return byOrigin.getOrDefault(origin, List.of());
    }

    private String originOf(Row trigger) {
        return pulseOf(trigger)
                .map(pulse -> pulse.get("origin"))
                .orElse(trigger.text("injection").isEmpty() ? "nothing" : "injection");
    }

    private Object causeOf(Row trigger) {
        String injection = trigger.text("injection");
        return pulseOf(trigger)
                .<Object>map(pulse -> pulse)
                .orElse(injection.isEmpty() ? trigger.text("id") : injection);
    }

    private Optional<Map<String, String>> pulseOf(Row trigger) {
        return truth.stream()
                .filter(pulse -> Math.abs(number(pulse, "time_s") - trigger.number("time_s")) < MATCH_S)
                .filter(pulse -> Math.abs(band.sweepS(number(pulse, "dm") - trigger.number("dm"))) < MATCH_S)
                .findFirst();
    }
}

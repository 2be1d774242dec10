package searchlight.operators;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import searchlight.domain.BeamSource;
import searchlight.domain.RawBeam;
import searchlight.stream.Announcement;
import searchlight.stream.BeamPlace;
import searchlight.stream.Losses;
import searchlight.stream.Order;

/** An archive whose broker says what a test tells it to. */
final class ScriptedArchive implements Archive, Archive.Arrivals {
    private static final long serialVersionUID = 1;

    final transient List<Order> orders = new ArrayList<>();
    boolean down;

    /** The samples before this one have gone. */
    long keptFrom;

    /** Is run at each question to the broker, and at each read of a beam. */
    transient Runnable onUse = () -> {};

    private final List<BeamSource> beams;
    private final Map<Integer, List<Long>> arrivalsMs = new HashMap<>();

    ScriptedArchive(List<BeamSource> beams) {
        this.beams = beams;
    }

    /** Notes that the broker took a record, and gives its offset. */
    long append(int lane, long arrivalMs) {
        List<Long> records = arrivalsMs.computeIfAbsent(lane, unused -> new ArrayList<>());
        records.add(arrivalMs);
        return records.size() - 1L;
    }

    @Override
    public RawBeam open(BeamPlace place) throws IOException {
        return open(place, Losses.UNHEARD);
    }

    /** A beam is found by its lane, or among those that share one by its scan. */
    @Override
    public RawBeam open(BeamPlace place, Losses losses) throws IOException {
        BeamSource byLane = beams.get(place.lane());
        RawBeam raw = beams.stream()
                .filter(beam -> Announcement.of(beam).equals(place.announced()))
                .findFirst()
                .orElse(byLane)
                .open();
        return (first, into) -> {
            onUse.run();
            raw.read(first, into);
            long end = Math.min(keptFrom, first + into.samples());
            if (Math.max(0, first) < end) {
                into.clear(0, (int) (end - first));
                losses.lost(Math.max(0, first), end);
            }
        };
    }

    @Override
    public List<Order> orders() {
        return orders;
    }

    @Override
    public Optional<Arrivals> arrivals() {
        return Optional.of(this);
    }

    @Override
    public Optional<Map<Integer, Long>> offsetsAt(Collection<Integer> lanes, long timeMs) {
        onUse.run();
        return down
                ? Optional.empty()
                : Optional.of(lanes.stream()
                        .collect(Collectors.toMap(
                                lane -> lane,
                                lane -> arrivalsMs.getOrDefault(lane, List.of()).stream()
                                        .filter(arrivalMs -> arrivalMs < timeMs)
                                        .count())));
    }

    @Override
    public void close() {}
}

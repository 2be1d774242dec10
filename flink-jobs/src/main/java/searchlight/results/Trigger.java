package searchlight.results;

import java.util.List;
import org.jspecify.annotations.Nullable;
import searchlight.domain.CleanBeam;
import searchlight.domain.Pulse;
import searchlight.domain.Scan;
import searchlight.domain.StretchEditor;
import searchlight.events.Event;
import searchlight.inject.Injection;
import searchlight.inject.Injector;
import searchlight.stream.BeamPlace;

/**
 * An event that no stage has dropped.
 *
 * @param place where its brightest beam can be read again
 * @param injections the fake bursts in that beam's data around it
 * @param probability the classifier's, if it ran
 * @param classifierNote why it has no probability or no features file, where it should; otherwise empty
 * @param appraisal blank until the classifier has passed it
 * @param liveMhz how much of the pulse's part of the band held data along its track; null until it has been cut out
 */
public record Trigger(
        BeamPlace place,
        List<Injection> injections,
        Event event,
        @Nullable Double probability,
        String classifierNote,
        Appraisal appraisal,
        @Nullable Double liveMhz) {
    public Trigger(
            BeamPlace place,
            List<Injection> injections,
            Event event,
            @Nullable Double probability,
            String classifierNote,
            Appraisal appraisal) {
        this(place, injections, event, probability, classifierNote, appraisal, null);
    }

    public Trigger(
            BeamPlace place,
            List<Injection> injections,
            Event event,
            @Nullable Double probability,
            String classifierNote) {
        this(place, injections, event, probability, classifierNote, Appraisal.NONE);
    }

    public Pulse pulse() {
        return event.candidate().pulse();
    }

    /** Null where the sensitivity is unknown. */
    public @Nullable Double fluenceJyMs() {
        Double fluxJy = appraisal.fluxJy();
        return fluxJy == null ? null : fluxJy * pulse().widthMs();
    }

    public boolean isInjected() {
        return event.candidate().injection() != null;
    }

    /** Whether it may be a new source: it is in no catalogue, and was not injected. */
    public boolean isUnknown() {
        return appraisal.knownSource() == null && !isInjected();
    }

    public Scan scan() {
        return place.announced().scan();
    }

    /** Makes the beam's stretches what they were when they were searched. */
    public StretchEditor editor() {
        return new Injector(scan(), injections);
    }

    public Trigger classified(@Nullable Double newProbability, String note) {
        return new Trigger(place, injections, event, newProbability, note, appraisal, liveMhz);
    }

    /** With its {@link #liveMhz}, as the cleaned data of its brightest beam show it. */
    public Trigger measuredIn(CleanBeam beam) {
        double mhz = PulseBand.liveMhz(pulse(), beam);
        return new Trigger(place, injections, event, probability, classifierNote, appraisal, mhz > 0 ? mhz : null);
    }

    public Trigger appraised(Appraisal newAppraisal) {
        return new Trigger(place, injections, event, probability, classifierNote, newAppraisal, liveMhz);
    }

    /** As it stands among the candidates. */
    public Judged judged() {
        return new Judged(scan(), place.announced().name(), event.candidate(), probability);
    }
}

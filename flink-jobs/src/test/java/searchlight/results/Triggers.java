package searchlight.results;

import java.util.List;
import searchlight.domain.Band;
import searchlight.domain.Beam;
import searchlight.domain.Candidate;
import searchlight.domain.Pulse;
import searchlight.domain.Scan;
import searchlight.domain.Verdict;
import searchlight.events.CandidateId;
import searchlight.events.Event;
import searchlight.events.Sighting;
import searchlight.job.JobSettings;
import searchlight.settings.Settings;
import searchlight.settings.SettingsFile;
import searchlight.sky.Catalogue;
import searchlight.stream.Announcement;
import searchlight.stream.BeamPlace;

/** Triggers as the classifier would pass them on, for tests. */
public final class Triggers {
    public static final String HOSTILE = "<b>&=1+1/../x\"</script>\u0001";

    private Triggers() {}

    /** Seen by one beam alone. */
    public static Trigger of(Scan scan, Beam beam, Pulse pulse, String injection, Settings settings) {
        Candidate candidate = new Candidate(beam.index(), pulse, 1, Verdict.TRIGGER, injection);
        Event event =
                new Event(CandidateId.of(scan, candidate), candidate, List.of(new Sighting(beam, pulse)), List.of());
        Trigger trigger =
                new Trigger(new BeamPlace(0, new Announcement(scan, beam, ""), List.of()), List.of(), event, 0.9, "");
        return trigger.appraised(Appraisal.of(trigger, settings, new Catalogue(settings)));
    }

    /** Starts at MJD 60000. */
    public static Scan scan(Band band, String target, String telescope) {
        return new Scan("scan", target, telescope, 19_413 * 86_400_000_000_000L, band, 8, false, 1);
    }

    /** Keys and values in turn. */
    public static Settings settings(String... words) {
        Settings settings = Settings.DEFAULTS;
        for (int i = 0; i < words.length; i += 2) {
            settings = settings.with(SettingsFile.named(words[i], JobSettings.ALL), words[i + 1]);
        }
        return settings;
    }
}

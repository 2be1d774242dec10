package searchlight.job;

import java.util.List;
import java.util.stream.Stream;
import searchlight.alerts.Alerts;
import searchlight.beam.BeamSearch;
import searchlight.classify.Classifier;
import searchlight.events.CrossBeam;
import searchlight.folders.TriggerFile;
import searchlight.formats.ReadOptions;
import searchlight.operators.Patience;
import searchlight.results.DumpRequest;
import searchlight.sensitivity.Radiometer;
import searchlight.settings.Setting;
import searchlight.sky.Catalogue;

/** Every search setting. Flags, settings files and the job jar's arguments all come from this list. */
public final class JobSettings {
    /** In the order of the stages, which is the order of the help. */
    public static final List<Setting<?>> ALL = Stream.<List<Setting<?>>>of(
                    // One stage to a line.
                    BeamSearch.SETTINGS, //
                    CrossBeam.SETTINGS,
                    Classifier.SETTINGS,
                    Radiometer.SETTINGS,
                    Catalogue.SETTINGS,
                    TriggerFile.SETTINGS,
                    Alerts.SETTINGS,
                    List.of(DumpRequest.MARGIN_S, ResultRecords.FIRST_SCHEMAS),
                    Patience.SETTINGS,
                    Checkpointing.SETTINGS)
            .flatMap(List::stream)
            .toList();

    /** With those that say how files are read: all that a settings file may hold, since one serves every command. */
    public static final List<Setting<?>> WITH_READING =
            Stream.concat(ALL.stream(), ReadOptions.SETTINGS.stream()).toList();

    private JobSettings() {}
}

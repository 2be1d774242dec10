package searchlight.alerts;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;
import searchlight.results.Alert;
import searchlight.results.Result;
import searchlight.results.Trigger;
import searchlight.settings.Setting;
import searchlight.settings.Settings;
import searchlight.text.Faults;
import searchlight.text.Json;

/** Writes a trigger's alerts. Both name the event by the trigger's id, which a restart or a repeat run does not change. */
public final class Alerts {
    /** VOEvent's word for whether subscribers should act. */
    enum Role {
        OBSERVATION,
        TEST
    }

    private static final Setting<String> STREAM = Setting.of(
            "alert-stream",
            "ivo://AUTHORITY/NAME",
            "ivo://searchlight.invalid/frb",
            "The identifier of the stream that alerts belong to. Give your observatory's before you pass them on.",
            Alerts::checkStream);

    private static final Setting<String> CONTACT = Setting.of(
            "alert-contact", "TEXT", "", "The name or e-mail address that alerts give for questions.", text -> text);

    public static final Setting<Role> ROLE = Setting.choice(
            "alert-role", Role.OBSERVATION, "'test' marks every alert as a test, as those of injections always are.");

    public static final List<Setting<?>> SETTINGS = List.of(STREAM, CONTACT, ROLE);

    private static final int SCHEMA_VERSION = 1;

    private final Settings settings;

    public Alerts(Settings settings) {
        this.settings = settings;
    }

    /** The VOEvent 2.0 document. */
    public String voEvent(Trigger trigger) {
        return new VoEvent(trigger, settings.get(STREAM), role(trigger), settings.get(CONTACT)).write(Instant.now());
    }

    /** As {@code alert.schema.json} describes it. */
    public Alert json(Trigger trigger) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("schema_version", SCHEMA_VERSION);
        fields.put("role", role(trigger));
        fields.put("ivorn", VoEvent.ivorn(settings.get(STREAM), trigger));
        fields.put("utc", VoEvent.arrival(trigger) + "Z");
        fields.put("telescope", trigger.scan().telescope());
        fields.putAll(Result.of(trigger).row().rounded());
        fields.put("voevent", voEvent(trigger));
        return new Alert(trigger.event().id(), Json.of(fields));
    }

    private String role(Trigger trigger) {
        return (trigger.isInjected() ? Role.TEST : settings.get(ROLE)).name().toLowerCase(Locale.ROOT);
    }

    private static String checkStream(String text) {
        if (!text.matches("ivo://\\p{Alnum}[\\w.~-]{2,99}/[\\w.~/-]{1,200}")) {
            throw new BadInputException(
                    "expected an identifier such as ivo://org.example/frb, not " + Faults.quote(text));
        }
        return text;
    }
}

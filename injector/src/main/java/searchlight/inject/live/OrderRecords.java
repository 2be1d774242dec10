package searchlight.inject.live;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;
import searchlight.domain.SkyPosition;
import searchlight.inject.InjectionRequest;
import searchlight.inject.LibraryBurst;
import searchlight.inject.Morphology;
import searchlight.inject.Parameter;
import searchlight.inject.Population;
import searchlight.inject.Range;
import searchlight.kafka.Fields;
import searchlight.kafka.RecordType;
import searchlight.text.Faults;

/** Injection orders as records of the control topic, and back. */
public final class OrderRecords {
    /** An order is kept in every checkpoint, and a broker takes 1 MB unless it is told otherwise. */
    private static final int MAX_BYTES = 1_000_000;

    private OrderRecords() {}

    public static byte[] encode(InjectionOrder order) {
        InjectionRequest request = order.request();
        Map<String, List<Double>> parameters = new TreeMap<>();
        request.population()
                .ranges()
                .forEach((parameter, range) -> parameters.put(parameter.heading(), List.of(range.min(), range.max())));
        Map<String, @Nullable Object> fields = new HashMap<>();
        fields.put("id", request.id());
        fields.put("scan", order.scan());
        fields.put("every_s", order.everyS());
        fields.put("parameters", parameters);
        fields.put("beam", request.beam() == InjectionRequest.ANY_BEAM ? null : request.beam());
        if (request.position() != null) {
            fields.put("ra_deg", request.position().raDeg());
            fields.put("dec_deg", request.position().decDeg());
        }
        fields.put("after_cleaning", request.afterCleaning());
        fields.put("sensitivity", order.sensitivity());
        fields.put(
                "library",
                request.population().library().stream()
                        .map(OrderRecords::record)
                        .toList());
        Morphology kind = request.population().kind();
        fields.put("kind", kind == null ? "" : kind.label());
        byte[] bytes = RecordType.INJECTION_ORDER.encode(fields);
        if (bytes.length > MAX_BYTES) {
            throw new BadInputException("the library bursts take " + bytes.length + " bytes, and an order holds "
                    + MAX_BYTES + "; choose one with --burst, or a narrower one");
        }
        return bytes;
    }

    /** Refuses a record that is damaged, or asks for what cannot be, with a {@link BadInputException}. */
    static InjectionOrder decode(byte[] bytes) {
        Fields fields = new Fields(RecordType.INJECTION_ORDER.decode(bytes));
        Map<Parameter, Range> ranges = new EnumMap<>(Parameter.class);
        Map<?, ?> parameters = fields.required("parameters", Map.class);
        parameters.forEach((heading, ends) -> ranges.put(parameter((String) heading), range((List<?>) ends)));

        String kind = fields.text("kind");
        Population population = new Population(
                ranges,
                fields.records("library").stream().map(OrderRecords::burst).toList(),
                kind.isEmpty() ? null : Morphology.labelled(kind));
        Double raDeg = fields.optional("ra_deg", Double.class);
        Double decDeg = fields.optional("dec_deg", Double.class);
        if ((raDeg == null) != (decDeg == null)) {
            throw new BadInputException("a position needs both ra_deg and dec_deg");
        }
        InjectionRequest request = new InjectionRequest(
                fields.text("id"),
                population,
                Objects.requireNonNullElse(fields.optional("beam", Integer.class), InjectionRequest.ANY_BEAM),
                raDeg == null || decDeg == null ? null : new SkyPosition(raDeg, decDeg),
                fields.required("after_cleaning", Boolean.class));
        Map<String, String> sensitivity = new HashMap<>();
        Map<?, ?> given = fields.required("sensitivity", Map.class);
        given.forEach((key, text) -> sensitivity.put((String) key, (String) text));
        return new InjectionOrder(request, fields.text("scan"), fields.optional("every_s", Double.class), sensitivity);
    }

    private static Parameter parameter(String heading) {
        return Arrays.stream(Parameter.values())
                .filter(parameter -> parameter.heading().equals(heading))
                .findFirst()
                .orElseThrow(() -> new BadInputException("a burst has no parameter " + Faults.quote(heading)));
    }

    private static Range range(List<?> ends) {
        if (ends.isEmpty() || ends.size() > 2) {
            throw new BadInputException("a parameter takes one value or two, not " + ends.size());
        }
        return new Range((Double) ends.get(0), (Double) ends.get(ends.size() - 1));
    }

    private static Object record(LibraryBurst burst) {
        ByteBuffer values = ByteBuffer.allocate(burst.values().length * Float.BYTES);
        floats(values).put(burst.values());
        Map<String, Object> fields = Map.of(
                "name", burst.name(),
                "top_mhz", burst.topMhz(),
                "bottom_mhz", burst.bottomMhz(),
                "sample_s", burst.sampleS(),
                "starts", Arrays.stream(burst.starts()).boxed().toList(),
                "ends", Arrays.stream(burst.ends()).boxed().toList(),
                "values", values);
        return RecordType.INJECTION_ORDER.element("library", fields);
    }

    private static LibraryBurst burst(Fields record) {
        FloatBuffer stored = floats(record.required("values", ByteBuffer.class));
        float[] values = new float[stored.remaining()];
        stored.get(values);
        return new LibraryBurst(
                record.text("name"),
                record.number("top_mhz"),
                record.number("bottom_mhz"),
                record.number("sample_s"),
                wholes(record.required("starts", List.class)),
                wholes(record.required("ends", List.class)),
                values);
    }

    private static FloatBuffer floats(ByteBuffer bytes) {
        return bytes.duplicate().order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    }

    private static int[] wholes(List<?> list) {
        return list.stream().mapToInt(Integer.class::cast).toArray();
    }
}

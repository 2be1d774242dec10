package searchlight.inject.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.ByteSpectra;
import searchlight.domain.Candidate;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.SkyPosition;
import searchlight.domain.Verdict;
import searchlight.inject.Injection;
import searchlight.inject.InjectionRequest;
import searchlight.inject.Injector;
import searchlight.inject.LibraryBurst;
import searchlight.inject.Morphology;
import searchlight.inject.Parameter;
import searchlight.inject.Population;
import searchlight.inject.Range;
import searchlight.inject.Scorecard;
import searchlight.settings.Settings;
import searchlight.simulate.Telescope;
import searchlight.stream.Order;

class BeamInjectionsTest {
    private static final Band BAND = GmrtBand.BAND_4.band(64);
    private static final int STRETCH = 1024;
    private static final int STRETCHES = 15;
    private static final double STRETCH_S = STRETCH * BAND.sampleS();
    private static final Telescope TELESCOPE =
            Telescope.builder(BAND, STRETCHES * STRETCH_S, 1).beams(3).build();
    private static final Population SHAPE = new Population(
            Map.of(Parameter.DM, Range.only(300), Parameter.WIDTH, Range.only(8), Parameter.SNR, Range.only(30)),
            List.of());

    private final InjectionOrders orders = new InjectionOrders();
    private final List<InjectionNote> notes = new ArrayList<>();

    @Test
    void aBurstGoesIntoItsBeamAloneAndWhollyArrives() throws IOException {
        order(0, single(5, 1, null));
        assertThat(search(0, false).data()).isEqualTo(plain(0).data());
        assertThat(search(1, false).data()).isNotEqualTo(plain(1).data());
        assertThat(notes).hasSize(1);
        assertThat(notes.get(0).delivery().snrShare()).isCloseTo(1, within(1e-3));
    }

    @Test
    void aRestartAfterEveryStretchAndALaterCutOutSeeTheSameSamples() throws IOException {
        order(0, single(5, 1, null));
        ByteSpectra undisturbed = search(1, false);
        assertThat(search(1, true).data()).isEqualTo(undisturbed.data());
        assertThat(notes.get(1)).isEqualTo(notes.get(0));

        ByteSpectra cutOut = (ByteSpectra) TELESCOPE.scan().newSpectra(STRETCH);
        TELESCOPE.sources().get(1).open().read(4 * STRETCH, cutOut);
        new Injector(TELESCOPE.scan(), List.of(notes.get(0).part())).beforeCleaning(4 * STRETCH, cutOut);
        assertThat(cutOut.data()).isEqualTo(Arrays.copyOfRange(undisturbed.data(), 4 * STRETCH * 64, 5 * STRETCH * 64));
    }

    @Test
    void aTimeThatIsPastOrAfterTheEndAndAnUnknownBeamAreEachRefusedOnce() throws IOException {
        order(0, single(500, 0, null));
        order(1, single(5, 7, null));
        order(8000, single(5, 0, null));
        for (int beam = 0; beam < 3; beam++) {
            assertThat(search(beam, false).data()).isEqualTo(plain(beam).data());
        }
        assertThat(notes.stream()
                        .map(note -> new Evidence(List.of(note), List.of())
                                .scorecard()
                                .orElseThrow()))
                .allMatch(card -> card.outcome().equals("refused"))
                .map(Scorecard::reason)
                .satisfiesExactly(
                        reason -> assertThat(reason).contains("no beam 7"),
                        reason -> assertThat(reason).contains("already past"),
                        reason -> assertThat(reason).contains("outside the data"));
    }

    @Test
    void aBurstAtAPositionIsScoredOnceEveryBeamAndVerdictIsIn() throws IOException {
        order(0, single(5, InjectionRequest.ANY_BEAM, TELESCOPE.beams().get(2).position()));
        Evidence evidence = Evidence.empty();
        for (int beam = 0; beam < 3; beam++) {
            assertThat(evidence.isComplete()).isFalse();
            search(beam, false);
            evidence.notes().add(notes.get(beam));
        }
        assertThat(notes.get(0).part().burst().snr()).isCloseTo(30 * Math.pow(0.5, 4 * 0.49), within(0.3));
        assertThat(evidence.isComplete()).isFalse();
        evidence.judged().add(candidate(2));
        assertThat(evidence.isComplete()).isTrue();
        Scorecard card = evidence.scorecard().orElseThrow();
        assertThat(card.outcome()).isEqualTo("found");
        assertThat(card.beam()).isEqualTo(2);
    }

    @Test
    void aScheduleGivesOneBurstInSomeBeamInEachPeriodUntilItIsStopped() throws IOException {
        var request = new InjectionRequest("check", SHAPE, InjectionRequest.ANY_BEAM, null, false);
        order(0, new InjectionOrder(request, "", 2.0, Map.of()));
        order(13_000, new InjectionOrder(request, "", 0.0, Map.of()));
        for (int beam = 0; beam < 3; beam++) {
            search(beam, false);
        }
        assertThat(notes.stream().map(note -> (int) (note.part().burst().timeS() / 2)))
                .containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5, 6);
        assertThat(notes.stream().map(InjectionNote::beam).distinct()).hasSizeGreaterThan(1);
        assertThat(notes.stream().map(InjectionNote::id)).doesNotHaveDuplicates();
    }

    @Test
    void anOrderSurvivesItsRecord() {
        var ready = new LibraryBurst("Größe", 0, 0, 0, new int[] {3, 4}, new int[] {1, 3}, new float[] {1, 0.5f, 2});
        var population = new Population(
                Map.of(Parameter.TIME, Range.only(4), Parameter.FLUENCE, new Range(1, 2)), List.of(ready));
        var request = new InjectionRequest("a", population, InjectionRequest.ANY_BEAM, new SkyPosition(1, -2), true);
        var order = new InjectionOrder(request, "scan", null, Map.of("sefd", "30"));
        assertThat(OrderRecords.decode(OrderRecords.encode(order))).isEqualTo(order);
        var kind = new InjectionOrder(request.of(SHAPE.ofKind(Morphology.DRIFTING)), "", 5.0, Map.of());
        assertThat(OrderRecords.decode(OrderRecords.encode(kind))).isEqualTo(kind);
        assertThatThrownBy(() -> new InjectionOrder(request, "", 5.0, Map.of())).hasMessageContaining("--every");
    }

    @Property(tries = 500, seed = "4")
    void aDamagedOrderIsRefusedOrCarriedOutAndNeverFailsTheBeam(@ForAll int place, @ForAll byte value) {
        byte[] record = OrderRecords.encode(single(5, 0, null));
        record[Math.floorMod(place, record.length)] = value;
        InjectionOrders standing = new InjectionOrders();
        try {
            standing.add(new Order(0, 0, null, record, null), record);
        } catch (BadInputException refused) {
            assertThat(standing.has(0)).isFalse();
            return;
        }
        BeamInjections beam = beam(0, BeamInjections.State.after(-1));
        beam.admit(standing, 5000, 0, STRETCH);
        beam.mark(List.of(), Double.POSITIVE_INFINITY);
        assertThat(beam.takeNotes()).hasSizeLessThan(2).allMatch(note -> note.part() == null);
    }

    /** Stretch k is completed by a block that arrives at its end, in ms. */
    private ByteSpectra search(int index, boolean restarts) throws IOException {
        ByteSpectra whole = plain(index);
        ByteSpectra stretch = (ByteSpectra) TELESCOPE.scan().newSpectra(STRETCH);
        BeamInjections beam = beam(index, BeamInjections.State.after(-1));
        for (int k = 0; k < STRETCHES; k++) {
            beam.admit(orders, (long) ((k + 1) * STRETCH_S * 1000), (long) k * STRETCH, STRETCH);
            whole.copyTo(k * STRETCH, stretch, 0, STRETCH);
            beam.editor().beforeCleaning((long) k * STRETCH, stretch);
            stretch.copyTo(0, whole, k * STRETCH, STRETCH);
            beam.mark(k == 5 && index == 2 ? List.of(candidate(2)) : List.of(), k * STRETCH_S);
            notes.addAll(beam.takeNotes());
            beam = restarts ? beam(index, beam.state()) : beam;
        }
        beam.mark(List.of(), Double.POSITIVE_INFINITY);
        notes.addAll(beam.takeNotes());
        beam.forgetBefore(Double.POSITIVE_INFINITY);
        assertThat(beam.injections()).map(Injection::id).isEmpty();
        return whole;
    }

    private void order(long arrivalMs, InjectionOrder order) {
        byte[] record = OrderRecords.encode(order);
        orders.add(new Order(arrivalMs, arrivalMs, null, record, null), record);
    }

    private static InjectionOrder single(double timeS, int beam, SkyPosition position) {
        Population timed = SHAPE.orElse(Parameter.TIME, timeS, timeS);
        return new InjectionOrder(new InjectionRequest("at" + timeS, timed, beam, position, false), "", null, Map.of());
    }

    private static Candidate candidate(int beam) {
        return new Candidate(beam, new Pulse(5, 300, 27, 26), 9, Verdict.TRIGGER);
    }

    private static BeamInjections beam(int index, BeamInjections.State state) {
        return new BeamInjections(TELESCOPE.scan(), TELESCOPE.beams().get(index), Settings.DEFAULTS, state);
    }

    private static ByteSpectra plain(int beam) throws IOException {
        ByteSpectra spectra = (ByteSpectra) TELESCOPE.scan().newSpectra(STRETCHES * STRETCH);
        TELESCOPE.sources().get(beam).open().read(0, spectra);
        return spectra;
    }
}

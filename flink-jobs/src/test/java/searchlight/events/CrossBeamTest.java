package searchlight.events;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import searchlight.domain.Band;
import searchlight.domain.Beam;
import searchlight.domain.Candidate;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.domain.Scan;
import searchlight.domain.SkyPosition;
import searchlight.domain.Verdict;
import searchlight.settings.Settings;
import searchlight.testing.Needs;

class CrossBeamTest {
    private static final Band BAND = GmrtBand.BAND_4.band();
    private static final SkyPosition CENTRE = new SkyPosition(359.999, 60);
    private static final double END = Double.POSITIVE_INFINITY;

    /** Rows of four beams. */
    enum Layout {
        SQUARE(i -> CENTRE.offset(0.01 * (i % 4), 0.01 * Math.floorDiv(i, 4))),
        STRETCHED(i -> CENTRE.offset(0.01 * (i % 4), 0.04 * Math.floorDiv(i, 4))),
        SAME_POSITION(i -> CENTRE),
        NO_POSITION(i -> null);

        @SuppressWarnings("ImmutableEnumChecker") // the functions hold no state
        private final IntFunction<SkyPosition> position;

        Layout(IntFunction<SkyPosition> position) {
            this.position = position;
        }

        List<Beam> beams(int count) {
            return IntStream.range(0, count)
                    .mapToObj(i -> new Beam(i, false, position.apply(i), 0))
                    .toList();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aSignalEqualInAllBeamsIsRefused(Layout layout) {
        Outcome outcome = judge(layout.beams(16), seenAs(16, beam -> 20 + 0.1 * beam));
        assertThat(outcome.events()).isEmpty();
        assertThat(outcome.dropped()).hasSize(16).allMatch(c -> c.verdict() == Verdict.MANY_BEAMS);
    }

    /** Turned about the middle of their 12 MHz, the two tracks are a width apart at its edges. */
    @Test
    void twoFitsOfANarrowBurstAreOneEventThoughTheirDmsDiffer() {
        PulseShape narrow = PulseShape.ofBoxcar(12, 8, 724, 736);
        double timeS = 10 - BAND.delayS(60, 730);
        List<Candidate> inBand = List.of(
                candidate(0, new Pulse(10, 300, 14, 8, narrow)), candidate(1, new Pulse(timeS, 360, 12, 8, narrow)));
        List<Candidate> acrossBand =
                List.of(candidate(0, new Pulse(10, 300, 14, 8)), candidate(1, new Pulse(timeS, 360, 12, 8)));

        assertThat(judge(Layout.SQUARE.beams(4), inBand).events()).hasSize(1);
        assertThat(judge(Layout.SQUARE.beams(4), acrossBand).events()).hasSize(2);
    }

    @Test
    void beamsWhoseBoxcarsLieOnDifferentPartsOfABurstMakeOneEvent() {
        PulseShape pair = new PulseShape(20, 550, 750, 0, 4, 2);
        List<Candidate> seen =
                List.of(candidate(0, new Pulse(10, 300, 15, 4, pair)), candidate(1, new Pulse(10.04, 300, 11, 4)));

        assertThat(judge(Layout.SQUARE.beams(4), seen).events()).hasSize(1);
    }

    @Test
    void beamsThatWereNotRecordingNeitherExcuseInterferenceNorPlaceABurst() {
        List<Beam> beams = Layout.SQUARE.beams(16).stream()
                .map(b -> b.index() < 8
                        ? b
                        : new Beam(
                                b.index(),
                                false,
                                b.position(),
                                0,
                                b.instrument(),
                                b.index() < 12 ? 20.0 : null,
                                b.index() < 12 ? null : 5.0))
                .toList();
        assertThat(judge(beams, seenAs(8, beam -> 20)).events()).isEmpty();
        assertThat(only(judge(beams, seenAs(Map.of(5, 20.0)))).quiet())
                .extracting(Beam::index)
                .containsExactlyInAnyOrder(0, 1, 2, 3, 4, 6, 7);
    }

    @ParameterizedTest
    @EnumSource
    void aBurstInThreeNeighboursIsOneEventInTheBrightest(Layout layout) {
        Outcome outcome = judge(layout.beams(16), seenAs(Map.of(5, 18.0, 6, 25.0, 9, 8.0)));
        assertThat(beamsOf(only(outcome))).containsExactly(6, 5, 9);
        assertThat(outcome.dropped())
                .extracting(Candidate::verdict)
                .containsExactlyInAnyOrder(Verdict.MERGED, Verdict.LOW_SNR);
    }

    @ParameterizedTest
    @EnumSource
    void aBurstMidwayBetweenFourBeamsIsKept(Layout layout) {
        Event event = only(judge(layout.beams(16), seenAs(Map.of(5, 20.0, 6, 20.0, 9, 20.0, 10, 20.0))));
        assertThat(event.sightings()).hasSize(4);
    }

    @ParameterizedTest
    @EnumSource
    void aBrightBurstWithSidelobesInEveryBeamIsKept(Layout layout) {
        Event event = only(judge(layout.beams(16), seenAs(16, beam -> beam == 10 ? 400 : 16)));
        assertThat(event.candidate().beam()).isEqualTo(10);
        assertThat(event.sightings()).hasSize(16);
    }

    @Test
    void scatteredBeamsAreRefusedOnlyWherePositionsShowIt() {
        List<Candidate> corners = seenAs(Map.of(0, 20.0, 3, 19.0, 12, 21.0, 15, 18.0));
        assertThat(judge(Layout.SQUARE.beams(16), corners).dropped())
                .hasSize(4)
                .allMatch(c -> c.verdict() == Verdict.SCATTERED_BEAMS);
        assertThat(judge(Layout.NO_POSITION.beams(16), corners).events()).hasSize(1);
    }

    @Test
    void fewBeamsAreNeverTooMany() {
        assertThat(only(judge(Layout.SQUARE.beams(4), seenAs(4, beam -> 20))).sightings())
                .hasSize(4);
    }

    @Test
    void beamsThatShareAMainLobeMayAllSeeABurst() {
        List<Beam> dense = Layout.SQUARE.beams(16).stream()
                .map(beam -> new Beam(beam.index(), false, beam.position(), 0.06))
                .toList();
        SkyPosition source = dense.get(5).position();
        IntToDoubleFunction gaussian =
                beam -> 40 * Math.pow(2, -Math.pow(dense.get(beam).position().separationDeg(source) / 0.03, 2));
        assertThat(only(judge(dense, seenAs(16, gaussian))).candidate().beam()).isEqualTo(5);
        assertThat(judge(dense, seenAs(16, beam -> 40)).events()).isEmpty();
    }

    @Test
    void sightingsBelowTheThresholdBetrayInterference() {
        Outcome outcome = judge(Layout.SQUARE.beams(16), seenAs(16, beam -> beam == 3 ? 10.4 : 8.5));
        assertThat(outcome.events()).isEmpty();
        assertThat(outcome.dropped())
                .filteredOn(c -> c.verdict() == Verdict.LOW_SNR)
                .hasSize(15);
    }

    @Test
    void aSweepThatEachBeamFitsWithAnotherDmIsRefused() {
        List<Candidate> fits = IntStream.range(0, 16)
                .mapToObj(beam -> candidate(beam, through(650, 10, 300 + 4 * beam, 15, 5)))
                .toList();
        assertThat(judge(Layout.NO_POSITION.beams(16), fits).events()).isEmpty();
    }

    @Test
    void aBurstThatMeetsASweptSignalWhichItsOwnBeamSawTooIsKept() {
        List<Candidate> candidates = new ArrayList<>(List.of(candidate(2, through(650, 10, 360, 33, 8))));
        for (int beam = 0; beam < 16; beam++) {
            candidates.add(candidate(beam, through(650, 10, 300, 47, 6)));
        }
        Event event = only(judge(Layout.SQUARE.beams(16), candidates));
        assertThat(event.candidate().pulse().dm()).isEqualTo(360);
        assertThat(beamsOf(event)).containsExactly(2);
    }

    @Test
    void aBurstThatCrossesASpikeInAllBeamsIsKept() {
        List<Candidate> candidates = new ArrayList<>(List.of(candidate(2, through(650, 10, 500, 12, 3))));
        for (int beam = 0; beam < 16; beam++) {
            candidates.add(new Candidate(beam, new Pulse(10, 1, 50, 3), 9, Verdict.LOW_DM));
        }
        assertThat(beamsOf(only(judge(Layout.SQUARE.beams(16), candidates)))).containsExactly(2);
    }

    @Test
    void looseDmsOfAWideBurstAtTheBottomOfTheBandAreOneEvent() {
        List<Candidate> fits =
                List.of(candidate(0, through(570, 10, 100, 14, 40)), candidate(1, through(570, 10.005, 125, 11, 50)));
        assertThat(beamsOf(only(judge(Layout.SQUARE.beams(2), fits)))).containsExactly(0, 1);
    }

    @Test
    void successivePulsesOfAFastPulsarStayApart() {
        List<Candidate> pulses = IntStream.range(0, 30)
                .mapToObj(turn -> candidate(0, new Pulse(1 + 0.033 * turn, 56.7, 12 + turn % 7, 3)))
                .toList();
        assertThat(judge(Layout.SQUARE.beams(1), pulses).events())
                .extracting(Event::id)
                .hasSize(30)
                .doesNotHaveDuplicates();
    }

    @Test
    void theIncoherentBeamSkipsTheVetoButJoinsAnEvent() {
        List<Beam> beams = new ArrayList<>(Layout.SQUARE.beams(16));
        beams.add(new Beam(16, true, CENTRE, 0));
        Event spared = only(judge(beams, seenAs(17, beam -> 30 - 0.1 * beam)));
        assertThat(spared.candidate().beam()).isEqualTo(16);
        assertThat(beamsOf(only(judge(beams, seenAs(Map.of(4, 60.0, 16, 12.0))))))
                .containsExactly(4, 16);
    }

    @Test
    void aStalledBeamHoldsBackOthersUntilLeftBehindAndThenDoublesNothing() {
        CrossBeam stage = start(BAND, 2, Settings.DEFAULTS);
        List<Candidate> burst = seenAs(2, beam -> 20 + beam);
        assertThat(stage.report(Beam.numbered(0), 60, burst.subList(0, 1)).events())
                .isEmpty();
        assertThat(stage.stopWaitingBefore(30).events()).hasSize(1);

        Candidate another = candidate(1, new Pulse(20, 100, 15, 2));
        Outcome late = stage.report(Beam.numbered(1), 25, List.of(burst.get(1), another));
        assertThat(late.dropped()).containsExactly(burst.get(1).withVerdict(Verdict.MERGED));
        assertThat(only(late).candidate()).isEqualTo(another);

        stage.report(Beam.numbered(1), 61, List.of());
        stage.report(Beam.numbered(0), 90, List.of());
        assertThat(stage.state().watermarkS()).isEqualTo(61);
    }

    @Test
    void aLateBeamIsJudgedAgainstWhatTheOthersSaw() {
        for (double lateSnr : new double[] {17, 400}) {
            CrossBeam stage = start(BAND, 16, Settings.DEFAULTS);
            List<Candidate> all = seenAs(16, beam -> beam == 15 ? lateSnr : 16);
            for (int beam = 0; beam < 15; beam++) {
                stage.report(Beam.numbered(beam), END, List.of(all.get(beam)));
            }
            assertThat(stage.stopWaitingBefore(100).dropped()).hasSize(15);
            assertThat(stage.report(Beam.numbered(15), 20, List.of(all.get(15))).events())
                    .hasSize(lateSnr == 400 ? 1 : 0);
        }
    }

    @Test
    void twoThousandBeamsGiveOneEventForABurstAndNoneForInterference() {
        List<Beam> beams = IntStream.range(0, 2000)
                .mapToObj(i -> new Beam(i, false, CENTRE.offset(0.01 * (i % 50), 0.01 * Math.floorDiv(i, 50)), 0))
                .toList();
        Random random = new Random(1);
        assertThat(judge(beams, seenAs(2000, beam -> 9 + random.nextGaussian())).events())
                .isEmpty();
        Event event = only(judge(beams, seenAs(2000, beam -> beam == 777 ? 500 : 12 + random.nextGaussian())));
        assertThat(event.candidate().beam()).isEqualTo(777);
    }

    @Test
    void stateStaysBoundedThroughALongScan() {
        CrossBeam stage = start(BAND, 1, Settings.DEFAULTS);
        for (int second = 0; second < 10_000; second++) {
            stage.report(Beam.numbered(0), second + 1, List.of(candidate(0, new Pulse(second, 50, 20, 2))));
        }
        assertThat(stage.state().seen()).hasSizeLessThan(410);
        assertThat(stage.state().triggered()).hasSizeLessThan(2410);
    }

    @Property(tries = 60, seed = "3")
    void everyCandidateComesOutOnceWhateverTheOrderAndSizeOfReports(@ForAll long seed) {
        Random random = new Random(seed);
        List<Beam> beams = Layout.SQUARE.beams(8);
        List<Candidate> candidates = new ArrayList<>();
        for (int i = 0; i < 300; i++) {
            Pulse pulse = new Pulse(
                    random.nextDouble(6),
                    random.nextDouble(80, 120),
                    random.nextInt(6, 30),
                    Math.pow(2, random.nextInt(7)));
            candidates.add(candidate(random.nextInt(8), pulse));
        }
        Outcome atOnce = judge(beams, candidates);

        Outcome inPieces = new Outcome(new ArrayList<>(), new ArrayList<>());
        CrossBeamState state = CrossBeamState.start(8);
        double[] doneS = new double[8];
        while (state.watermarkS() < END) {
            int beam = random.nextInt(8);
            double fromS = doneS[beam];
            doneS[beam] = fromS > 8 ? END : fromS + random.nextDouble(0.7);
            List<Candidate> piece = candidates.stream()
                    .filter(c -> c.beam() == beam)
                    .filter(c ->
                            c.pulse().bottomTimeS(BAND) >= fromS && c.pulse().bottomTimeS(BAND) < doneS[beam])
                    .toList();
            CrossBeam stage = new CrossBeam(scan(BAND, 8), Settings.DEFAULTS, state);
            gather(stage.report(beams.get(beam), doneS[beam], piece), inPieces);
            state = stage.state();
        }

        assertThat(inPieces.events()).isEqualTo(atOnce.events());
        Comparator<Candidate> byTime = Comparator.comparingDouble(c -> c.pulse().timeS());
        atOnce.dropped().sort(byTime);
        inPieces.dropped().sort(byTime);
        assertThat(inPieces.dropped()).isEqualTo(atOnce.dropped());
        assertThat(atOnce.dropped().size() + atOnce.events().size()).isEqualTo(300);
        assertThat(state.waiting()).isEmpty();
    }

    @Test
    void theMeerkatListFallsIntoAsManyGroupsAsOtherClusterersFind() throws IOException {
        List<Candidate> candidates = Files.readAllLines(Needs.realData("lists/meerkat-candidates.tsv")).stream()
                .map(line -> line.split("\t"))
                .map(row -> new Candidate(
                        Integer.parseInt(row[5]),
                        new Pulse(
                                (Double.parseDouble(row[1]) - 58743) * 86_400,
                                Double.parseDouble(row[2]),
                                Double.parseDouble(row[4]),
                                Double.parseDouble(row[3])),
                        1,
                        Verdict.TRIGGER))
                .toList();
        Settings grouping = Settings.DEFAULTS.with(CrossBeam.COINCIDENCE, "off");
        Band lBand = Band.between(856, 1712, 1024, 306e-6);
        List<Beam> beams = Layout.NO_POSITION.beams(400);

        Outcome inBox = judge(lBand, grouping.with(CrossBeam.GROUP_WIDTHS, "0"), beams, candidates);
        assertThat(inBox.events()).hasSizeBetween(1650, 1900).hasSize(1709);
        assertThat(judge(lBand, grouping, beams, candidates).events()).hasSize(1140);
        assertThat(inBox.events().size() + inBox.dropped().size()).isEqualTo(7213);
    }

    @Test
    void anIdGivesTheUtcAndIgnoresTheScansName() {
        Candidate burst = candidate(3, new Pulse(61.25, 300, 20, 2));
        Scan renamed = new Scan("../other", "", "", 0, BAND, 8, false, 4);
        assertThat(CandidateId.of(scan(BAND, 4), burst))
                .matches("19700101T000101\\.250-[0-9a-f]{8}")
                .isEqualTo(CandidateId.of(renamed, burst))
                .isNotEqualTo(CandidateId.of(renamed, candidate(2, burst.pulse())));
    }

    private static Pulse through(double frequencyMhz, double timeS, double dm, double snr, double widthMs) {
        return new Pulse(timeS - BAND.delayS(dm, frequencyMhz), dm, snr, widthMs);
    }

    private static Candidate candidate(int beam, Pulse pulse) {
        return new Candidate(beam, pulse, 5, pulse.snr() < 10 ? Verdict.LOW_SNR : Verdict.TRIGGER);
    }

    private static List<Candidate> seenAs(Map<Integer, Double> snrByBeam) {
        return seenAs(17, beam -> snrByBeam.getOrDefault(beam, 0.0));
    }

    /** One pulse, measured a little differently in each beam where it reaches 6 sigma. */
    private static List<Candidate> seenAs(int beams, IntToDoubleFunction snr) {
        return IntStream.range(0, beams)
                .mapToObj(b ->
                        candidate(b, new Pulse(10 + 0.001 * (b % 3), 300 + 0.2 * (b % 5), snr.applyAsDouble(b), 4)))
                .filter(candidate -> candidate.pulse().snr() >= 6)
                .toList();
    }

    private static Scan scan(Band band, int beams) {
        return new Scan("scan", "", "", 0, band, 8, false, beams);
    }

    private static CrossBeam start(Band band, int beams, Settings settings) {
        return new CrossBeam(scan(band, beams), settings, CrossBeamState.start(beams));
    }

    private static Outcome judge(List<Beam> beams, List<Candidate> candidates) {
        return judge(BAND, Settings.DEFAULTS, beams, candidates);
    }

    private static Outcome judge(Band band, Settings settings, List<Beam> beams, List<Candidate> candidates) {
        CrossBeam stage = start(band, beams.size(), settings);
        Outcome all = new Outcome(new ArrayList<>(), new ArrayList<>());
        for (Beam beam : beams) {
            List<Candidate> own =
                    candidates.stream().filter(c -> c.beam() == beam.index()).toList();
            gather(stage.report(beam, END, own), all);
        }
        return all;
    }

    private static void gather(Outcome step, Outcome all) {
        all.dropped().addAll(step.dropped());
        all.events().addAll(step.events());
    }

    private static Event only(Outcome outcome) {
        assertThat(outcome.events()).hasSize(1);
        return outcome.events().get(0);
    }

    private static List<Integer> beamsOf(Event event) {
        return event.sightings().stream()
                .map(sighting -> sighting.beam().index())
                .toList();
    }
}

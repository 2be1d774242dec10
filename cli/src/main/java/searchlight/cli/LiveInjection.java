package searchlight.cli;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import searchlight.domain.BadInputException;
import searchlight.domain.Beam;
import searchlight.domain.Scan;
import searchlight.inject.Injection;
import searchlight.inject.InjectionRequest;
import searchlight.inject.Parameter;
import searchlight.inject.Population;
import searchlight.inject.live.InjectionOrder;
import searchlight.inject.live.OrderRecords;
import searchlight.job.ResultRecords;
import searchlight.kafka.BeamHead;
import searchlight.kafka.Broker;
import searchlight.kafka.ControlTopic;
import searchlight.kafka.KafkaAccess;
import searchlight.kafka.ResultReader;
import searchlight.kafka.Topic;
import searchlight.results.Row;
import searchlight.sensitivity.Radiometer;
import searchlight.settings.Settings;

/** Sends injection orders to a running job, after checking them against the scan that is under way, if one is. */
final class LiveInjection {
    /** An order takes a second to hold, and then holds from the start of the next stretch. */
    private static final double NOTICE_S = 3;

    /** How far ahead of the data a burst with no time is put. */
    private static final double SOON_S = 6;

    private static final Duration POLL = Duration.ofMillis(200);

    private final KafkaAccess access;
    private final Settings sensitivity;
    private final CommandLine console;
    private final @Nullable BeamHead head;

    LiveInjection(KafkaAccess access, Settings sensitivity, CommandLine console) {
        this.access = access;
        this.sensitivity = sensitivity;
        this.console = console;
        try (Broker broker = Broker.reach(access)) {
            head = BeamHead.read(access, broker).orElse(null);
        }
    }

    /** Those of the scan under way, or 0. */
    int channels() {
        return head == null ? 0 : head.announced().scan().band().channels();
    }

    /** What the flags leave open is drawn from bursts that a healthy search always finds. */
    void schedule(InjectionRequest like, double everyS) throws InterruptedException {
        Population population = like.population()
                .orElse(Parameter.DM, 100, 1000)
                .orElse(Parameter.WIDTH, 2, 20)
                .orElse(Parameter.SNR, 20, 40);
        InjectionOrder order = new InjectionOrder(like.of(population), "", everyS, sensitivity.given());
        if (head != null) {
            var unused = tried(order.request(), head);
        }
        ControlTopic.sendInjections(access, List.of(OrderRecords.encode(order)));
        console.getOut().println(like.id());
        console.getErr()
                .println(
                        everyS == 0
                                ? "The schedule is stopped."
                                : "Scheduled. Each burst's score goes to the topic " + access.name(Topic.INJECTIONS)
                                        + ".");
    }

    /** Returns the exit code. Nothing is sent unless all can be. */
    int send(List<InjectionRequest> requests, @Nullable Double waitS) throws InterruptedException {
        List<byte[]> records = new ArrayList<>();
        String scan = head == null ? "" : head.announced().scan().id();
        for (InjectionRequest request : requests) {
            double soonS = (head == null ? 0 : head.timeS()) + SOON_S;
            InjectionRequest timed = request.of(request.population().orElse(Parameter.TIME, soonS, soonS));
            check(timed);
            records.add(OrderRecords.encode(new InjectionOrder(timed, scan, null, sensitivity.given())));
        }
        String sent = scan.isEmpty() ? "No scan is under way: ordered for the next." : "Ordered for scan " + scan + ".";
        if (waitS == null) {
            ControlTopic.sendInjections(access, records);
            requests.forEach(request -> console.getOut().println(request.id()));
            console.getErr().println(sent + " The score goes to the topic " + access.name(Topic.INJECTIONS) + ".");
            return 0;
        }
        try (ResultReader scores = new ResultReader(access, false, Topic.INJECTIONS)) {
            ControlTopic.sendInjections(access, records);
            console.getErr().println(sent + " Waiting for the score.");
            return await(scores, requests, waitS);
        }
    }

    private void check(InjectionRequest request) {
        double earliestS = request.population().lowest(Parameter.TIME);
        if (earliestS < 0) {
            throw new BadInputException("the time " + earliestS + " s is outside the data; give one from 0 on");
        }
        if (head == null) {
            return;
        }
        Injection injection = tried(request, head);
        if (injection.startS(head.announced().scan().band()) < head.timeS() + NOTICE_S) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "the time %.3f s is already past, or too near: the scan is at %.1f s. Give one after %.0f s,"
                            + " or leave --time out",
                    injection.burst().timeS(),
                    head.timeS(),
                    head.timeS() + SOON_S));
        }
    }

    /** Draws the burst as the job will, which shows a wrong beam or shape. A fluence may rest on the job's settings. */
    private Injection tried(InjectionRequest request, BeamHead now) {
        Scan scan = now.announced().scan();
        Beam beam = now.announced().beam();
        Settings anySefd = sensitivity.with(Radiometer.SEFD, "1000");
        Injection injection = request.into(scan, beam, anySefd).orElseGet(() -> request.draw(scan, beam, anySefd));
        var unused = injection.image(scan.band());
        return injection;
    }

    private int await(ResultReader scores, List<InjectionRequest> requests, double waitS) {
        Set<String> awaited = new HashSet<>();
        requests.forEach(request -> awaited.add(request.id()));
        long startNanos = System.nanoTime();
        int exitCode = 0;
        while (!awaited.isEmpty() && System.nanoTime() - startNanos < waitS * 1e9) {
            for (ResultReader.Received received : scores.poll(POLL)) {
                Row row = ResultRecords.rowOf(received).orElse(null);
                if (row != null && awaited.remove(row.text("id"))) {
                    console.getOut().println(row.json());
                    exitCode = Math.max(exitCode, exitCodeOf(row));
                }
            }
        }
        if (!awaited.isEmpty()) {
            console.getErr().println("searchlight: no score came in time; is the job running, and are data coming?");
            return Math.max(exitCode, Failures.FAILED);
        }
        return exitCode;
    }

    private int exitCodeOf(Row score) {
        if (score.text("outcome").equals("found")) {
            return 0;
        }
        console.getErr()
                .println("searchlight: " + score.text("id") + " was " + score.text("outcome") + ": "
                        + score.text("reason"));
        return score.text("outcome").equals("refused") ? Failures.BAD_INPUT : Failures.FAILED;
    }
}

package searchlight.rings;

import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;
import searchlight.formats.ReadOptions;
import searchlight.stream.Outlet;
import searchlight.text.Faults;

/**
 * Reads a ring into an outlet, scan after scan. A fault before the first scan is thrown, unless it was told to wait. A later
 * one is noted once, and reading goes on with the next scan or the next ring under the same key.
 */
public final class Relay implements AutoCloseable {
    private static final long IDLE_MS = 10;
    private static final long ABSENT_MS = 200;

    private final SystemV system = SystemV.load();
    private final RingSource source;
    private final ReadOptions options;
    private final boolean patient;
    private final Consumer<String> notes;

    private @Nullable Ring ring;
    private String lastFault = "";

    /**
     * Attaches the ring, so that one that is absent is refused before anything else starts.
     *
     * @param patient whether to wait for a ring, a header or a broker that is not there yet
     * @param notes is given a line for each scan, gap and fault
     */
    public Relay(RingSource source, ReadOptions options, boolean patient, Consumer<String> notes) {
        this.source = source;
        this.options = options;
        this.patient = patient;
        this.notes = note -> notes.accept(Faults.printable(note));
        ring = patient ? null : attach(system, source, options);
    }

    /**
     * Returns when it is stopped, and leaves the scan open for the next reader; or after so many scans.
     *
     * @param outlets is asked again after each outage
     */
    public void run(Supplier<Outlet> outlets, int scans, BooleanSupplier stopped) throws InterruptedException {
        try (Delivery delivery = new Delivery(outlets, notes)) {
            delivery.connect(patient);
            notes.accept("Watching " + source.name());
            while (delivery.ended() < scans && !stopped.getAsBoolean()) {
                Thread.sleep(step(delivery));
            }
            if (ring != null) {
                ring.flush(delivery);
            }
            delivery.flush();
        }
    }

    @Override
    public void close() {
        if (ring != null) {
            ring.close();
            ring = null;
        }
    }

    static Ring attach(SystemV system, RingSource source, ReadOptions options) {
        Optional<Ring> ring;
        String keys;
        if (source instanceof RingSource.Spotlight spotlight) {
            ring = SpotlightRing.attach(system, spotlight, options);
            keys = "the keys " + spotlight.dataKey() + " and " + spotlight.headerKey();
        } else {
            ring = DadaRing.attach(system, (RingSource.Dada) source, options);
            keys = "that key, which is hexadecimal";
        }
        return ring.orElseThrow(() -> new BadInputException(source.name() + ": there is no ring under " + keys
                + ". Start its writer, and check with ipcs -m; a container must share the host's IPC"));
    }

    /** Says how many milliseconds to rest. */
    private long step(Delivery delivery) throws InterruptedException {
        try {
            Ring attached = ring != null ? ring : attach(system, source, options);
            ring = attached;
            if (delivery.tend()) {
                attached.rewind();
            }
            if (!delivery.isConnected() && !attached.stallsWriter()) {
                return IDLE_MS;
            }
            Ring.State state = attached.poll(delivery);
            if (state == Ring.State.GONE) {
                delivery.end("the ring has been removed");
                close();
            }
            lastFault = state == Ring.State.BUSY ? "" : lastFault;
            return state == Ring.State.BUSY ? 0 : IDLE_MS;
        } catch (BadInputException fault) {
            if (!patient && delivery.begun() == 0) {
                throw fault;
            }
            String message = Objects.requireNonNull(fault.getMessage());
            if (!message.equals(lastFault)) {
                notes.accept("Waiting for the next scan. " + message);
            }
            lastFault = message;
            delivery.end("the ring can no longer be read");
            var unused = delivery.tend();
            return ABSENT_MS;
        }
    }
}

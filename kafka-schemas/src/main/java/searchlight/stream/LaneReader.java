package searchlight.stream;

import java.time.Duration;
import java.util.List;

/** Reads some lanes as their records come, each in order, and taking turns. For one thread. */
public interface LaneReader extends AutoCloseable {
    /** Adds a lane, from an offset on, or from its oldest record if it does not hold that one. */
    void follow(int lane, long offset);

    /** Empty if nothing has come within a time. */
    List<BeamMessage> poll(Duration patience) throws InterruptedException;

    @Override
    void close();
}

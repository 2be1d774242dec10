package searchlight.stream;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import searchlight.domain.Scan;

/**
 * Where the reader of a ring sends its beams: the topics, or a search in this process. An {@link IOException} means that the
 * way there is broken, and that the last blocks may not have arrived. For one thread.
 */
public interface Outlet extends AutoCloseable {
    /**
     * The last that was sent of a beam.
     *
     * @param scan that of its last block; empty if none is there
     * @param announced that scan, if its announcement was found
     * @param untouched whether nothing was ever sent, as opposed to sent and since removed
     */
    record Tail(String scan, long endSample, @Nullable Scan announced, boolean ended, boolean untouched) {
        public static final Tail UNTOUCHED = new Tail("", 0, null, false, true);
    }

    /** A reader's line on the status topic. */
    record Report(String kind, String scan, int beam, String message, Map<String, Double> values) {}

    /** Makes room for a scan of so many beams, and looks back through a beam until it meets an announcement. */
    Tail lastScan(int beam, int beams) throws IOException;

    /** Looks only at each beam's last block. */
    List<Tail> tails(List<Integer> beams) throws IOException;

    /** Tells a report, and gives all readers' reports of the last minute up to it, in the order that every reader sees. */
    List<Report> confer(Report report) throws IOException;

    void tell(Report report) throws IOException;

    /** Announces the beam as needed. The block's bytes are free again on return. */
    void write(Announcement beam, Block block) throws IOException, InterruptedException;

    /** Ends a beam's scan, if it is under way. */
    void end(Announcement beam) throws IOException, InterruptedException;

    /** Waits until all has arrived. */
    void flush() throws IOException;

    /** Throws if something that was sent has since failed. */
    void check() throws IOException;

    @Override
    void close();
}

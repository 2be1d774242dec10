package searchlight.rings;

import java.util.List;
import java.util.Map;
import searchlight.stream.Announcement;

/** An attached ring, which hands its scans to a sink as they are written. For one thread. */
interface Ring extends AutoCloseable {
    enum State {
        BUSY,
        IDLE,
        /** It has been removed, and all that it held has been handed over. */
        GONE
    }

    /** Takes one scan at a time. Samples are the stored spectra, counted from the scan's start. */
    interface Sink {
        void begin(RingScan scan) throws InterruptedException;

        /** Whether it knows how much of this scan an earlier reader sent. */
        boolean knowsThePast();

        long sampleAt(long nanos);

        /** Whether any sample before this one is still to be sent. Beams count from the ring's first. */
        boolean wants(int beam, long endSample);

        void write(int beam, long firstSample, byte[] spectra, int count) throws InterruptedException;

        /** The writer has got this far, whether or not the samples could be read. */
        void reached(long sample);

        /** Does nothing between scans. */
        void end(String why) throws InterruptedException;
    }

    /**
     * Hands over about a block, if there is one. It never waits for the writer.
     *
     * @throws searchlight.domain.BadInputException if the header makes no sense; polling may go on
     */
    State poll(Sink sink) throws InterruptedException;

    /** Whether the writer waits for this reader, which must then be polled even while its blocks go nowhere. */
    boolean stallsWriter();

    /** Offers again what the ring still holds of the scan, if it can. */
    default void rewind() {}

    /** Hands over what has left the ring and not yet made a whole block. */
    default void flush(Sink sink) throws InterruptedException {}

    /** The newest header's own keys and values. */
    Map<String, String> fields();

    /** The beams as the newest header has them. Refuses it as reading would. */
    List<Announcement> beams();

    @Override
    void close();
}

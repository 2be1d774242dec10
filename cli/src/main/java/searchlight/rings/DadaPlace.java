package searchlight.rings;

/** Where a reader stands in one of PSRDADA's rings. */
interface DadaPlace extends AutoCloseable {
    long transfer();

    /** The next buffer to read, once its transfer has begun. */
    long buffer();

    /** Whether that buffer has been filled. */
    boolean isReady();

    /** Goes on to the next buffer, or from a transfer's last to the next transfer. */
    void advance() throws InterruptedException;

    @Override
    void close();
}

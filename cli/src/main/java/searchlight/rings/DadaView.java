package searchlight.rings;

/** The place of a passive reader, of which the ring knows nothing. It takes no lock and moves no semaphore. */
final class DadaView implements DadaPlace {
    private final DadaBuffers ring;
    private long transfer;
    private long buffer = -1;

    /** It starts with the newest transfer, unless the ring's own first reader has finished that. */
    DadaView(DadaBuffers ring) {
        this.ring = ring;
        transfer = Math.max(ring.transferOf(0), ring.begun() - 1);
    }

    @Override
    public long transfer() {
        return transfer;
    }

    @Override
    public long buffer() {
        return buffer < 0 ? ring.firstBuffer(transfer) : buffer;
    }

    @Override
    public boolean isReady() {
        long begun = ring.begun();
        boolean reset = ring.ended() < transfer || ring.filled() < buffer;
        if (reset || begun - transfer >= DadaBuffers.PLACES) {
            transfer = Math.max(0, begun - 1);
            buffer = -1;
        }
        return begun > transfer && ring.filled() > buffer();
    }

    @Override
    public void advance() {
        if (ring.isLast(transfer, buffer())) {
            transfer++;
            buffer = -1;
        } else {
            buffer = buffer() + 1;
        }
    }

    @Override
    public void close() {}
}

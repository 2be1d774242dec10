package searchlight.kafka;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.domain.Spectra;
import searchlight.stream.BeamMessage;
import searchlight.stream.BeamPlace;
import searchlight.stream.Block;
import searchlight.stream.BlockOrder;
import searchlight.stream.Bookmark;
import searchlight.stream.Losses;

/**
 * Any time range of a beam, read back from the beams topic exactly as the search saw it. What retention has removed, and
 * what has not arrived yet, comes back missing. Reading forward fetches each block once.
 */
public final class TopicBeam implements RawBeam {
    /** Past its last bookmark, a scan has ended once the partition has gone on without it for this long. */
    private static final long REPLACED_MS = 30_000;

    private final KafkaAccess access;
    private final BeamPlace place;
    private final Scan scan;
    private final Losses losses;

    /** Opened on first use, since most readers are only a cache's fallback. */
    private @Nullable PartitionCursor<ByteBuffer> cursor;

    private BlockOrder order = BlockOrder.from(0);
    private boolean ended;
    private long nextOffset;
    private long heardAtMs;

    /** Retention is known to have removed the records before this one. */
    private long oldestOffset;

    /** The samples that they held, as far as is known since the last seek. */
    private long lostFrom;

    private long lostUntil;

    /** The last block that was taken, which counts from {@code heldFrom} on. */
    private @Nullable Block held;

    private long heldFrom;

    /** A read from here on needs no block before the one that is held. */
    private long passed = Long.MAX_VALUE;

    public TopicBeam(KafkaAccess access, BeamPlace place) {
        this(access, place, Losses.UNHEARD);
    }

    /** @param losses is told of the part of each read that retention has removed */
    public TopicBeam(KafkaAccess access, BeamPlace place, Losses losses) {
        this.losses = losses;
        this.access = access;
        this.place = place;
        this.scan = place.announced().scan();
    }

    @Override
    public void read(long first, Spectra into) {
        into.clear(0, into.samples());
        if (place.bookmarks().isEmpty() || first + into.samples() <= 0) {
            return;
        }
        if (cursor == null) {
            cursor = PartitionCursor.ofBeam(access, place.lane());
        }
        Bookmark nearest = bookmarkBefore(first);
        if (first < passed || nearest.sample() > order.nextSample()) {
            cursor.seek(Math.max(oldestOffset, nearest.offset()));
            nextOffset = nearest.offset();
            heardAtMs = nearest.arrivalMs();
            lostUntil = 0;
            order = BlockOrder.from(nearest.sample());
            held = null;
            ended = false;
            passed = nearest.sample();
        }
        paste(first, into);
        while (order.nextSample() < first + into.samples() && takeNext(cursor)) {
            paste(first, into);
        }
        if (Math.max(first, lostFrom) < Math.min(first + into.samples(), lostUntil)) {
            losses.lost(Math.max(first, lostFrom), Math.min(first + into.samples(), lostUntil));
        }
    }

    @Override
    public void close() {
        if (cursor != null) {
            cursor.close();
        }
    }

    private Bookmark bookmarkBefore(long sample) {
        List<Bookmark> bookmarks = place.bookmarks();
        int index = bookmarks.size() - 1;
        while (index > 0 && bookmarks.get(index).sample() > sample) {
            index--;
        }
        return bookmarks.get(index);
    }

    private boolean takeNext(PartitionCursor<ByteBuffer> records) {
        long lastMarked = place.bookmarks().get(place.bookmarks().size() - 1).offset();
        while (!ended) {
            var record = records.next();
            reach(record == null ? records.position() : record.offset());
            if (record == null) {
                return false;
            }
            nextOffset++;
            BeamMessage message = BeamRecords.view(record);
            Block block = message.block();
            if (block != null && block.contradiction(scan).isEmpty()) {
                heardAtMs = message.arrivalMs();
                if (take(block)) {
                    return true;
                }
            } else if (message.start() != null && message.start().scan().equals(scan)) {
                heardAtMs = message.arrivalMs();
            } else {
                boolean replaced = message.offset() > lastMarked && message.arrivalMs() > heardAtMs + REPLACED_MS;
                ended = scan.id().equals(message.end()) || (replaced && message.fault() == null);
            }
        }
        return false;
    }

    /** Notes the records that were removed before an offset. A transaction's marker takes one, but never a bookmark's. */
    private void reach(long offset) {
        if (offset > nextOffset + (held == null ? 0 : 1)) {
            oldestOffset = offset;
            lostFrom = order.nextSample();
            lostUntil = Long.MAX_VALUE;
        }
        nextOffset = offset;
    }

    private boolean take(Block block) {
        BlockOrder.Fate fate = order.fateOf(block, scan.band().sampleS());
        if (lostUntil == Long.MAX_VALUE && fate != BlockOrder.Fate.REPEATED) {
            lostUntil = block.firstSample();
            fate = BlockOrder.Fate.TAKEN; // it is far ahead only because those before it are gone
        }
        if (fate == BlockOrder.Fate.TAKEN) {
            held = block;
            passed = order.nextSample();
            heldFrom = Math.max(passed, block.firstSample());
        }
        order = order.after(block, fate);
        return fate == BlockOrder.Fate.TAKEN;
    }

    private void paste(long first, Spectra into) {
        if (held != null) {
            long from = Math.max(first, heldFrom);
            long to = Math.min(first + into.samples(), held.endSample());
            if (from < to) {
                held.copyTo(from, into, (int) (from - first), (int) (to - from), scan.rising());
            }
        }
    }
}

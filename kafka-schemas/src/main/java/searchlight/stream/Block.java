package searchlight.stream;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Optional;
import searchlight.domain.ByteSpectra;
import searchlight.domain.FloatSpectra;
import searchlight.domain.Scan;
import searchlight.domain.Spectra;

/**
 * A run of one beam's spectra, as they lie in a Kafka record.
 *
 * @param bytes all that was fetched with it, so that decoding it copies nothing; empty in a {@linkplain #ticket ticket}
 * @param dataAt where in {@code bytes} the spectra start
 */
@SuppressWarnings("ArrayRecordComponent") // megabytes of samples, never a value to compare
public record Block(String scan, long firstSample, int samples, byte[] bytes, int dataAt, int dataBytes) {
    /** A century of 10 microsecond samples, and far from overflow. */
    private static final long LAST_SAMPLE = 1L << 48;

    /** A block that only names its samples, for the search to read from where they are stored. */
    public static Block ticket(String scan, long firstSample, int samples) {
        return new Block(scan, firstSample, samples, new byte[0], 0, 0);
    }

    /** Lays out the first {@code samples} spectra as the scan announces them. */
    public static Block of(Scan scan, long firstSample, Spectra spectra, int samples) {
        int channels = spectra.channels();
        byte[] bytes;
        if (spectra instanceof ByteSpectra levels) {
            bytes = levels.data();
            if (scan.rising()) {
                bytes = new byte[samples * channels];
                reverse(levels.data(), 0, bytes, 0, channels, samples);
            }
        } else {
            bytes = new byte[samples * channels * Float.BYTES];
            float[] values = ((FloatSpectra) spectra).data();
            if (scan.rising()) {
                values = values.clone();
                reverseInPlace(values, 0, channels, samples);
            }
            floats(bytes, 0, bytes.length).put(values, 0, samples * channels);
        }
        return new Block(scan.id(), firstSample, samples, bytes, 0, samples * spectrumBytes(scan));
    }

    /** The bytes that one spectrum of a scan takes in a block. */
    public static int spectrumBytes(Scan scan) {
        return scan.band().channels() * (scan.bits() <= Byte.SIZE ? 1 : Float.BYTES);
    }

    public boolean isTicket() {
        return bytes.length == 0;
    }

    /** One more than the number of its last sample. */
    public long endSample() {
        return firstSample + samples;
    }

    /** How it contradicts a scan, if it does. */
    public Optional<String> contradiction(Scan announced) {
        long expectedBytes = (long) samples * spectrumBytes(announced);
        if (!scan.equals(announced.id())) {
            return Optional.of("it belongs to scan " + scan + ", which is not announced");
        } else if (samples < 1 || firstSample < 0 || firstSample > LAST_SAMPLE) {
            return Optional.of("it has first_sample " + firstSample + " and samples " + samples);
        } else if (!isTicket() && dataBytes != expectedBytes) {
            return Optional.of(
                    "its data are " + dataBytes + " bytes, and " + samples + " spectra need " + expectedBytes);
        }
        return Optional.empty();
    }

    /** Copies {@code count} spectra, from the beam's sample {@code from} on, and puts their top frequency first. */
    public void copyTo(long from, Spectra target, int targetFirst, int count, boolean rising) {
        int channels = target.channels();
        int skipped = (int) (from - firstSample) * channels;
        if (target instanceof ByteSpectra levels && rising) {
            reverse(bytes, dataAt + skipped, levels.data(), targetFirst * channels, channels, count);
        } else if (target instanceof ByteSpectra levels) {
            System.arraycopy(bytes, dataAt + skipped, levels.data(), targetFirst * channels, count * channels);
        } else {
            float[] values = ((FloatSpectra) target).data();
            floats(bytes, dataAt, dataBytes).get(skipped, values, targetFirst * channels, count * channels);
            if (rising) {
                reverseInPlace(values, targetFirst * channels, channels, count);
            }
        }
    }

    private static FloatBuffer floats(byte[] bytes, int at, int length) {
        return ByteBuffer.wrap(bytes, at, length).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    }

    /** Eight channels at a time: a word that is read in one byte order and written in the other is reversed. */
    private static void reverse(byte[] from, int fromAt, byte[] to, int toAt, int channels, int spectra) {
        ByteBuffer source = ByteBuffer.wrap(from).order(ByteOrder.LITTLE_ENDIAN);
        ByteBuffer target = ByteBuffer.wrap(to).order(ByteOrder.BIG_ENDIAN);
        for (int spectrum = 0; spectrum < spectra; spectrum++) {
            int start = fromAt + spectrum * channels;
            int end = toAt + (spectrum + 1) * channels;
            int c = 0;
            for (; c + Long.BYTES <= channels; c += Long.BYTES) {
                target.putLong(end - c - Long.BYTES, source.getLong(start + c));
            }
            for (; c < channels; c++) {
                to[end - c - 1] = from[start + c];
            }
        }
    }

    private static void reverseInPlace(float[] values, int at, int channels, int spectra) {
        for (int start = at; start < at + spectra * channels; start += channels) {
            for (int low = start, high = start + channels - 1; low < high; low++, high--) {
                float kept = values[low];
                values[low] = values[high];
                values[high] = kept;
            }
        }
    }
}

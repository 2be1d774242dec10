package searchlight.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import searchlight.domain.Band;
import searchlight.domain.Beam;
import searchlight.domain.ByteSpectra;
import searchlight.domain.Scan;
import searchlight.domain.SkyPosition;
import searchlight.domain.Spectra;

/**
 * Writes a beam as a SIGPROC filterbank, in the scan's bit depth and frequency order. It uses only the keys that other
 * tools know, and no {@code nsamples}, so a file that is cut short is still right.
 */
public final class SigprocWriter implements Closeable {
    /** Other tools keep a string in 80 bytes, its end mark among them. */
    private static final int MAX_STRING_BYTES = 79;

    private final OutputStream out;
    private final Packing packing;
    private final SpectrumCodec codec;
    private final byte[] spectrum;
    /** The bits of {@code spectrum[0]} that wait for the rest of their byte. */
    private int waitingBits;

    /** Makes or replaces a file whose first spectrum is sample {@code firstSample} of the scan. */
    public SigprocWriter(Path file, Scan scan, Beam beam, long firstSample) throws IOException {
        this(Files.newOutputStream(file), scan, beam, firstSample);
    }

    /** The same for a stream, which closing the writer closes. */
    public SigprocWriter(OutputStream stream, Scan scan, Beam beam, long firstSample) throws IOException {
        out = new BufferedOutputStream(stream, OpenFile.CHUNK_BYTES);
        packing = new Packing(scan.bits(), false, false, scan.band().channels(), 1, 1, scan.rising());
        codec = new SpectrumCodec(packing);
        spectrum = new byte[(int) (packing.spectrumBits() / Byte.SIZE) + 2];
        writeHeader(scan, beam, firstSample);
    }

    public void write(Spectra spectra) throws IOException {
        write(spectra, 0, spectra.samples());
    }

    /** Writes {@code count} of the spectra. Values are rounded and clipped to the depth. */
    public void write(Spectra spectra, int first, int count) throws IOException {
        int channels = packing.channels();
        if (spectra instanceof ByteSpectra bytes && packing.bits() == Byte.SIZE && !packing.rising()) {
            out.write(bytes.data(), first * channels, count * channels);
            return;
        }
        for (int sample = first; sample < first + count; sample++) {
            codec.encodeIf(spectra, sample, spectrum, waitingBits, 0);
            long endBit = waitingBits + packing.spectrumBits();
            int whole = (int) (endBit / Byte.SIZE);
            out.write(spectrum, 0, whole);
            waitingBits = (int) (endBit % Byte.SIZE);
            spectrum[0] = (byte) (spectrum[whole] & ((1 << waitingBits) - 1));
        }
    }

    @Override
    public void close() throws IOException {
        try (out) {
            out.write(spectrum, 0, waitingBits > 0 ? 1 : 0);
            waitingBits = 0;
        }
    }

    private void writeHeader(Scan scan, Beam beam, long firstSample) throws IOException {
        Band band = scan.band();
        string(SigprocKeys.START);
        if (!scan.source().isEmpty()) {
            string("source_name");
            string(scan.source());
        }
        field("telescope_id", Telescopes.id(scan, beam));
        field("machine_id", beam.instrument().machineId());
        field("data_type", 1);
        SkyPosition position = beam.position();
        field("src_raj", position == null ? 0.0 : sexagesimal(position.raDeg() / 15));
        field("src_dej", position == null ? 0.0 : sexagesimal(position.decDeg()));
        field("nbeams", scan.beams());
        field("ibeam", beam.index());
        field("tstart", scan.mjdAt(firstSample * band.sampleS()).doubleValue());
        field("tsamp", band.sampleS());
        field("nbits", scan.bits());
        field("nifs", 1);
        writeChannels(band, scan.rising());
        string(SigprocKeys.END);
    }

    private void writeChannels(Band band, boolean rising) throws IOException {
        if (band.tableMhz().isEmpty()) {
            field("nchans", band.channels());
            field("fch1", rising ? band.bottomMhz() : band.topMhz());
            field("foff", rising ? band.channelMhz() : -band.channelMhz());
            return;
        }
        string("FREQUENCY_START");
        field("nchans", band.channels());
        for (int c = 0; c < band.channels(); c++) {
            field("fchannel", band.frequencyMhz(rising ? band.channels() - 1 - c : c));
        }
        string("FREQUENCY_END");
    }

    /** As ddmmss.s, rounded first so that 59.9999999 seconds carry over. */
    private static double sexagesimal(double value) {
        long micros = Math.round(Math.abs(value) * 3600e6);
        long minutes = micros / 60_000_000;
        long wholePart = minutes / 60 * 10_000 + minutes % 60 * 100;
        return Math.copySign(wholePart + (micros % 60_000_000) / 1e6, value);
    }

    private void field(String key, int value) throws IOException {
        string(key);
        out.write(littleEndian(Integer.BYTES).putInt(value).array());
    }

    private void field(String key, double value) throws IOException {
        string(key);
        out.write(littleEndian(Double.BYTES).putDouble(value).array());
    }

    private void string(String text) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        int length = Math.min(bytes.length, MAX_STRING_BYTES);
        while (length < bytes.length && (bytes[length] & 0xC0) == 0x80) {
            length--; // not in the middle of a character
        }
        out.write(littleEndian(Integer.BYTES).putInt(length).array());
        out.write(Arrays.copyOf(bytes, length));
    }

    private static ByteBuffer littleEndian(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}

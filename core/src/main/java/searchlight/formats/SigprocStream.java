package searchlight.formats;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import searchlight.domain.Beam;
import searchlight.domain.ByteSpectra;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.domain.Spectra;

/** A filterbank that arrives through a pipe: a scan of one beam and unknown length, read once in constant memory. */
public final class SigprocStream {
    private final BufferedInputStream in;
    private final Packing packing;
    private final SpectrumCodec codec;
    private final Scan scan;
    private final Beam beam;
    private final byte[] spectrum;
    private final int factor;
    private final RawBeam samples;
    private long arrived;
    /** The bits of {@code spectrum[0]} that the last spectrum used, where spectra do not fill whole bytes. */
    private int usedBits;

    /** Waits for the header and the first samples. {@code name} stands for the pipe in messages; the caller closes it. */
    public SigprocStream(InputStream pipe, String name, ReadOptions options) throws IOException {
        in = new BufferedInputStream(pipe, OpenFile.CHUNK_BYTES);
        SigprocHeader header = new SigprocHeader(Path.of("-"), new SigprocKeys(name, in));
        Packing unsigned = header.unsignedPacking(options);
        int ahead = Math.max(Probe.length(unsigned), ScanId.SAMPLE_BYTES);
        in.mark(ahead);
        byte[] start = in.readNBytes(ahead);
        in.reset();
        Recording recording = header.recording(URI.create("-"), new Probe(unsigned, start), 0, options);
        packing = recording.packing();
        codec = new SpectrumCodec(packing);
        Scan recorded = Observation.scan(new ScanId().add(recording, start), recording, recording.bits(), 1);
        factor = options.downsample();
        scan = factor == 1 ? recorded : Downsampling.scan(recorded, factor);
        RawBeam next = (first, into) -> arrived += readNext(into);
        samples = factor == 1 ? next : new Downsampling(next, recorded, factor);
        beam = Observation.beam(0, recording.pointing(), null, null, options);
        spectrum = new byte[(int) (packing.spectrumBits() / Byte.SIZE) + 2];
    }

    public Scan scan() {
        return scan;
    }

    public Beam beam() {
        return beam;
    }

    /** Waits for the next spectra and says how many came: fewer than fit only at the end, where the rest are missing. */
    public int read(Spectra into) throws IOException {
        long before = arrived;
        samples.read(before / factor, into);
        return (int) ((arrived - before + factor - 1) / factor);
    }

    private int readNext(Spectra into) throws IOException {
        int count = 0;
        if (codec.fitsInPlace(into)) {
            byte[] data = ((ByteSpectra) into).data();
            count = in.readNBytes(data, 0, into.samples() * into.channels()) / into.channels();
            codec.decodeInPlace(data, 0, count);
        } else {
            while (count < into.samples() && readSpectrum(into, count)) {
                count++;
            }
        }
        into.clear(count, into.samples() - count);
        return count;
    }

    private boolean readSpectrum(Spectra into, int sample) throws IOException {
        long endBit = usedBits + packing.spectrumBits();
        int length = (int) ((endBit + Byte.SIZE - 1) / Byte.SIZE);
        int kept = usedBits > 0 ? 1 : 0;
        if (in.readNBytes(spectrum, kept, length - kept) < length - kept) {
            return false;
        }
        codec.decode(spectrum, usedBits, into, sample);
        spectrum[0] = spectrum[length - 1];
        usedBits = (int) (endBit % Byte.SIZE);
        return true;
    }
}

package searchlight.rings;

import java.util.List;
import java.util.stream.IntStream;
import searchlight.domain.BadInputException;
import searchlight.domain.Scan;
import searchlight.formats.ReadOptions;
import searchlight.formats.RingFormat;
import searchlight.formats.SpotlightRingHeader;
import searchlight.stream.Announcement;

/**
 * One host's beams, by a header that has been checked.
 *
 * @param alone whether they are a scan of their own, numbered from 0
 */
record SpotlightHost(SpotlightRingHeader header, RingFormat format, String ringName, boolean alone) {
    static SpotlightHost of(SpotlightRingHeader header, String ringName, boolean alone, ReadOptions options) {
        SpotlightHost host = new SpotlightHost(header, header.format(options), ringName, alone);
        var unused = header.firstBeam();
        if (SpotlightLayout.ROW_SAMPLES % host.format.factor() != 0) {
            throw new BadInputException("--downsample: for " + ringName + " it must divide "
                    + SpotlightLayout.ROW_SAMPLES + ", the spectra in a block");
        }
        return host;
    }

    int channels() {
        return format.spectrumBytes();
    }

    List<Announcement> beams(long startNanos) {
        int first = header.firstBeam();
        Scan scan = alone
                ? format.scan(startNanos, header.hostBeams(), header.identity() + " " + first)
                : format.scan(startNanos, header.allBeams(), header.identity());
        return IntStream.range(first, first + header.hostBeams())
                .mapToObj(number -> new Announcement(
                        scan,
                        header.beam(format, number, alone ? number - first : number, startNanos),
                        ringName + " (beam " + number + ")"))
                .toList();
    }
}

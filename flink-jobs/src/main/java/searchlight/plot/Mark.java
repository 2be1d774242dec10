package searchlight.plot;

import java.util.ArrayList;
import java.util.List;
import searchlight.domain.PulseShape;

/** A line over the waterfall, through points in milliseconds and MHz. */
record Mark(List<Point> points) {
    record Point(double timeMs, double mhz) {}

    /** The edges of the pulse's own band, which stop short of the pulse, and the outlines of its parts. */
    static List<Mark> ofBandAndParts(Portrait portrait, PulseShape shape) {
        List<Mark> marks = new ArrayList<>();
        Extent time = portrait.timeMs();
        for (double mhz :
                portrait.fillsBand() ? List.<Double>of() : portrait.ownMhz().ends()) {
            marks.add(new Mark(List.of(new Point(time.from(), mhz), new Point(time.at(0.3), mhz))));
            marks.add(new Mark(List.of(new Point(time.at(0.7), mhz), new Point(time.to(), mhz))));
        }
        if (shape.parts() > 1) {
            marks.addAll(Train.outlines(portrait, shape.parts()));
        }
        return marks;
    }

    static Mark around(Extent timeMs, Extent mhz) {
        Point first = new Point(timeMs.from(), mhz.from());
        return new Mark(List.of(
                first,
                new Point(timeMs.to(), mhz.from()),
                new Point(timeMs.to(), mhz.to()),
                new Point(timeMs.from(), mhz.to()),
                first));
    }
}

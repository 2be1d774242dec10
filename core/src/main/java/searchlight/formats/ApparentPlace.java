package searchlight.formats;

import static java.lang.Math.cos;
import static java.lang.Math.sin;
import static java.lang.Math.toRadians;

import java.time.Instant;
import searchlight.domain.SkyPosition;

/**
 * Turns where a telescope points on a date into J2000, to about an arcsecond. The two differ by 20 arcminutes in 2025,
 * which is hundreds of beams.
 */
final class ApparentPlace {
    private static final double ARCSEC = toRadians(1.0 / 3600);
    private static final long J2000_EPOCH_SECOND = 946_728_000;
    private static final double SECONDS_PER_CENTURY = 36_525 * 86_400.0;
    private static final double ABERRATION = 20.4955 * ARCSEC;
    private static final int X = 0;
    private static final int Y = 1;
    private static final int Z = 2;

    private ApparentPlace() {}

    static SkyPosition toJ2000(double raRad, double decRad, Instant date) {
        double t = (date.getEpochSecond() - J2000_EPOCH_SECOND) / SECONDS_PER_CENTURY;
        double[] v = {cos(decRad) * cos(raRad), cos(decRad) * sin(raRad), sin(decRad)};

        // Nutation's two largest terms, from the Moon's node and the Sun, undone in the ecliptic's frame.
        double node = toRadians(125.04452 - 1934.136261 * t);
        double meanSun = toRadians(280.4665 + 36_000.7698 * t);
        double obliquity = toRadians(23.439291 - 0.0130042 * t);
        turn(v, X, -obliquity - (9.20 * cos(node) + 0.57 * cos(2 * meanSun)) * ARCSEC);
        turn(v, Z, (17.20 * sin(node) + 1.32 * sin(2 * meanSun)) * ARCSEC);

        // Annual aberration: the Earth moves at right angles to the Sun.
        double sun = meanSun + toRadians(1.9146) * sin(toRadians(357.5291 + 35_999.0503 * t));
        v[X] -= ABERRATION * sin(sun);
        v[Y] += ABERRATION * cos(sun);
        turn(v, X, obliquity);

        // Precession, by the three angles of IAU 1976.
        turn(v, Z, -(2306.2181 + 1.09468 * t) * t * ARCSEC);
        turn(v, Y, (2004.3109 - 0.42665 * t) * t * ARCSEC);
        turn(v, Z, -(2306.2181 + 0.30188 * t) * t * ARCSEC);
        return new SkyPosition(
                Math.toDegrees(Math.atan2(v[Y], v[X])), Math.toDegrees(Math.atan2(v[Z], Math.hypot(v[X], v[Y]))));
    }

    /** The reverse: apparent RA and Dec in radians. The shift varies slowly over the sky, so a few corrections find it. */
    static double[] of(SkyPosition j2000, Instant date) {
        double[] place = {toRadians(j2000.raDeg()), toRadians(j2000.decDeg())};
        for (int round = 0; round < 5; round++) {
            SkyPosition reached = toJ2000(place[0], place[1], date);
            place[0] += toRadians(Math.IEEEremainder(j2000.raDeg() - reached.raDeg(), 360));
            place[1] += toRadians(j2000.decDeg() - reached.decDeg());
        }
        place[0] -= 2 * Math.PI * Math.floor(place[0] / (2 * Math.PI));
        return place;
    }

    /** Turns a vector anticlockwise about an axis. */
    private static void turn(double[] v, int axis, double angle) {
        int a = (axis + 1) % 3;
        int b = (axis + 2) % 3;
        double turnedA = v[a] * cos(angle) - v[b] * sin(angle);
        v[b] = v[a] * sin(angle) + v[b] * cos(angle);
        v[a] = turnedA;
    }
}

package searchlight.sky;

import searchlight.domain.SkyPosition;

/** A place in the plane that touches the sky at some origin. */
public record Offset(double eastDeg, double northDeg) {
    /** The inverse of {@link SkyPosition#offset}, for positions less than 90 degrees apart. */
    public static Offset between(SkyPosition origin, SkyPosition position) {
        double ra = Math.toRadians(position.raDeg() - origin.raDeg());
        double dec = Math.toRadians(position.decDeg());
        double originDec = Math.toRadians(origin.decDeg());
        double forward = Math.sin(dec) * Math.sin(originDec) + Math.cos(dec) * Math.cos(originDec) * Math.cos(ra);
        double north = Math.sin(dec) * Math.cos(originDec) - Math.cos(dec) * Math.sin(originDec) * Math.cos(ra);
        return new Offset(Math.toDegrees(Math.cos(dec) * Math.sin(ra) / forward), Math.toDegrees(north / forward));
    }

    double lengthDeg() {
        return Math.hypot(eastDeg, northDeg);
    }
}

package searchlight.domain;

import java.io.Serializable;

/**
 * What recorded a beam, as far as its source says.
 *
 * @param telescopeId SIGPROC's number for the telescope, or 0. It is only passed on: many files carry a wrong one
 * @param machineId SIGPROC's number for the back end, or 0
 * @param antennas how many formed the beam, as a mean over the polarisations, or 0
 * @param beamMode how they were combined: {@code incoherent}, {@code phased}, {@code post-correlation}, or empty
 */
public record Instrument(int telescopeId, int machineId, double antennas, String beamMode) implements Serializable {
    public static final Instrument UNKNOWN = new Instrument(0, 0, 0, "");
}

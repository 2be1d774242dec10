/**
 * The files that telescopes write, as beams: SIGPROC filterbanks, search-mode PSRFITS and SPOTLIGHT's raw files.
 * {@link searchlight.formats.Observation} is the way in, and takes three steps.
 *
 * <ol>
 *   <li>{@code InputFiles} finds each file's {@code FileHeader}, which gives {@code Recording}s: where the samples lie
 *       and how they are packed. Only this step knows the formats.
 *   <li>{@code Continuations} joins recordings into beams.
 *   <li>A {@code FileBeam} reads them through {@code RecordingReader} and {@code SpectrumCodec}.
 * </ol>
 */
package searchlight.formats;

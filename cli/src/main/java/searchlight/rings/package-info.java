/**
 * A telescope's rings in System V shared memory: SPOTLIGHT's and PSRDADA's. A {@code Ring} reads one, and a {@code Relay}
 * passes its scans to an outlet. Only {@code SystemV} makes native calls.
 */
package searchlight.rings;

// Keeps the peaks that are the highest in a square of cells around them in their sub-band, as PeakFilter.java does.
// Grid: trials. Block: at least MOST_PEAKS, one thread for each. `after` must start as zeros.
#include "search.cuh"

namespace filter {

__device__ inline bool isBeatenAt(int trial, const Peak& peak, size_t place, double samples, const Peak* peaks,
                                  const PeakMask* alive) {
  size_t other = (size_t)trial * MOST_PEAKS;
  for (PeakMask rest = alive[trial]; rest != 0; rest >>= 1, other++) {
    if ((rest & 1) == 0) {
      continue;
    }
    const double snr = peaks[other].snr;
    if (snr < peak.snr) {
      break;  // a trial's peaks come brightest first
    }
    if ((snr > peak.snr || other < place) && fabs(peaks[other].sample - peak.sample) <= samples) {
      return true;
    }
  }
  return false;
}

}  // namespace filter

extern "C" __global__ void filter_peaks(const Trial* __restrict__ trials, const Peak* __restrict__ peaks,
                                        const PeakMask* __restrict__ before, PeakMask* after, int radius) {
  const int trial = trials[blockIdx.x].index;
  const PeakMask bit = 1ULL << threadIdx.x;
  if ((before[trial] & bit) == 0) {
    return;
  }
  const size_t place = (size_t)trial * MOST_PEAKS + threadIdx.x;
  const Peak peak = peaks[place];
  const int first = trials[blockIdx.x].firstOfBand;
  const int end = trials[blockIdx.x].endOfBand;
  const int reach = min(end - first, radius * min(end - first, peak.cellTrials));
  const double samples = radius * peak.cellSamples;
  // Outward, since a peak that is beaten is mostly beaten by a near one.
  for (int distance = 0; distance <= reach; distance++) {
    if ((trial - distance >= first && filter::isBeatenAt(trial - distance, peak, place, samples, peaks, before)) ||
        (trial + distance < end && filter::isBeatenAt(trial + distance, peak, place, samples, peaks, before))) {
      return;
    }
  }
  atomicOr(after + trial, bit);
}

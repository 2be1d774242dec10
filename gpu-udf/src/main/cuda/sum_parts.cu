// Each trial's series, from the rows of the parts of the band that its sub-band holds.
// Grid: trials. Block: any.
#include "search.cuh"

extern "C" __global__ void sum_parts(const short* __restrict__ rows, const int* __restrict__ trialTaps, int parts,
                                     const Trial* __restrict__ trials, int firstDm, int count,
                                     int* __restrict__ series, int seriesStride) {
  const Trial& trial = trials[blockIdx.x];
  const int* taps = trialTaps + (size_t)(trial.dmIndex - firstDm) * parts;
  const int partsOfSlice = max(1, parts / SLICES);
  const int firstPart = trial.firstSlice * partsOfSlice;
  const int endPart = trial.endSlice * partsOfSlice;
  for (int t = threadIdx.x; t < count; t += blockDim.x) {
    int sum = 0;
    for (int part = firstPart; part < endPart; part++) {
      sum += __ldg(rows + taps[part] + t);
    }
    series[(size_t)blockIdx.x * seriesStride + t] = sum;
  }
}

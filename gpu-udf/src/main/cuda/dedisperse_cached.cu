// The lowest sums of the tree, where a node's channels lag too far apart to share a tile. Samples come through the
// read-only cache.
// Grid: nodes. Block: any.
#include "search.cuh"

extern "C" __global__ void dedisperse_cached(const signed char* __restrict__ rings, int ringSamples, int newestAt,
                                             int samples, const Twig* __restrict__ twigs, const Row* __restrict__ rows,
                                             const int* __restrict__ taps, short* __restrict__ sums) {
  const Twig twig = twigs[blockIdx.x];
  for (int r = twig.firstRow; r < twig.endRow; r++) {
    const Row row = rows[r];
    for (int t = threadIdx.x; t < row.count; t += blockDim.x) {
      int sum = 0;
      for (int c = 0; c < twig.channels; c++) {
        const signed char* ring = rings + (size_t)(twig.firstChannel + c) * ringSamples;
        sum += ringSample(ring, ringSamples, newestAt, samples, taps[row.firstTap + c] + t);
      }
      sums[row.place + t] = (short)sum;
    }
  }
}

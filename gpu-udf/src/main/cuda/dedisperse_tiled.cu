// The lowest sums of the tree. A block reads a tile of one node's channels once, into shared memory, and makes every
// row of the node from it.
//
// Reading shared memory is what bounds the speed, so a word carries two samples, made unsigned by adding 128. They lie
// half a tile apart, which keeps a read aligned at any lag, and a warp's reads in separate banks.
//
// Grid: (nodes, tiles of samples). Block: 128. A node may have MOST_CHANNELS, whose lags span MOST_SPREAD at most.
#include "search.cuh"

namespace tiled {

constexpr int HALF = 128;  // of a tile, and the threads of a block
constexpr int MOST_CHANNELS = 24;
constexpr int MOST_SPREAD = 256;
constexpr int BIAS = 128;

}  // namespace tiled

extern "C" __global__ void __launch_bounds__(128)
    dedisperse_tiled(const signed char* __restrict__ rings, int ringSamples, int newestAt, int samples,
                     const Twig* __restrict__ twigs, const Row* __restrict__ rows, const int* __restrict__ taps,
                     short* __restrict__ sums) {
  using namespace tiled;
  __shared__ unsigned words[MOST_CHANNELS][HALF + MOST_SPREAD];

  const Twig twig = twigs[blockIdx.x];
  const int thread = threadIdx.x;
  const int tileFrom = twig.from + blockIdx.y * 2 * HALF;
  if (tileFrom >= twig.to) {
    return;
  }
  for (int c = 0; c < twig.channels; c++) {
    const signed char* ring = rings + (size_t)(twig.firstChannel + c) * ringSamples;
    for (int i = thread; i < HALF + twig.spread; i += HALF) {
      const int t = tileFrom - twig.spread + i;
      const unsigned early = ringSample(ring, ringSamples, newestAt, samples, t) + BIAS;
      const unsigned late = ringSample(ring, ringSamples, newestAt, samples, t + HALF) + BIAS;
      words[c][i] = early | late << 16;
    }
  }
  __syncthreads();

  for (int r = twig.firstRow; r < twig.endRow; r++) {
    const Row row = rows[r];
    const int* starts = taps + row.firstTap;
    const int rowFrom = starts[twig.channels - 1];
    if (rowFrom >= tileFrom + 2 * HALF || rowFrom + row.count <= tileFrom) {
      continue;
    }
    unsigned both = 0;
    for (int c = 0; c < twig.channels; c++) {
      both += words[c][twig.spread + starts[c] - rowFrom + thread];
    }
#pragma unroll
    for (int half = 0; half < 2; half++) {
      const int at = tileFrom + half * HALF + thread - rowFrom;
      if (at >= 0 && at < row.count) {
        sums[row.place + at] = (short)((int)(both >> 16 * half & 0xFFFF) - BIAS * twig.channels);
      }
    }
  }
}

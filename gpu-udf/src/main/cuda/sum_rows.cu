// One level of the tree from the level below it. A warp reads and writes consecutive samples, and neighbouring blocks
// read mostly the same rows, which therefore come from the cache.
// Grid: rows. Block: any.
#include "search.cuh"

extern "C" __global__ void sum_rows(const short* __restrict__ below, const Row* __restrict__ rows,
                                    const int* __restrict__ taps, short* __restrict__ sums) {
  const Row row = rows[blockIdx.x];
  const int endTap = rows[blockIdx.x + 1].firstTap;
  for (int t = threadIdx.x; t < row.count; t += blockDim.x) {
    int sum = 0;
    for (int tap = row.firstTap; tap < endTap; tap++) {
      sum += __ldg(below + taps[tap] + t);
    }
    sums[row.place + t] = (short)sum;
  }
}

// Scales a series where its tracks miss data, as Coverage.java does, and measures its noise, as Noise.java does.
// Only integers are added across threads, so the order of threads cannot change a result.
// Grid: trials. Block: 128. `channels` has each trial's live channels, negative if its tracks meet a gap.
// `byLag` has, for each step of the sweep, how many live channels lag no more.
#include "search.cuh"

namespace noise {

constexpr int THREADS = 128;
constexpr double CLIP_SIGMAS = 3;
constexpr double CLIPPED_SPREAD = 0.79712;
constexpr double SPREAD_NOISE = 0.755;
constexpr int BLOCKS = 16;
constexpr int MOST_ROUNDS = 8;

// What the threads add up. Each round has its own, so that none need be cleared while another thread may read it.
struct Round {
  int sums[BLOCKS];
  int above[BLOCKS];
  int sortedMeans[BLOCKS];
  int depth;
  int signs;
};

__device__ inline int lagging(const Coverage& coverage, const int* byLag, const Trial& trial, double samples) {
  const int all =
      samples < 0 ? 0 : byLag[samples >= trial.sweep ? LAG_STEPS : (int)(samples / trial.sweep * LAG_STEPS + 0.5)];
  return max(coverage.liveFrom[trial.endSlice], min(coverage.liveFrom[trial.firstSlice], all));
}

// Returns how many of this thread's samples are searched.
__device__ inline int equalise(int* row, int count, int downsample, const Coverage& coverage, const int* byLag,
                               const Trial& trial) {
  const int whole = coverage.liveFrom[trial.firstSlice] - coverage.liveFrom[trial.endSlice];
  const int step = trial.gainStep;
  int searched = 0;
  for (int t = threadIdx.x; t < count; t += THREADS) {
    const int from = t - t % step;
    const double time = (from + min(count, from + step)) * 0.5 * downsample;
    int channels = whole;
    for (int g = 0; g < coverage.gaps; g++) {
      channels -= lagging(coverage, byLag, trial, time - coverage.gapEdges[2 * g]) -
                  lagging(coverage, byLag, trial, time - coverage.gapEdges[2 * g + 1]);
    }
    const int gain = channels < coverage.leastChannels ? 0 : (int)llround(256 * sqrt((double)whole / channels));
    searched += gain != 0;
    row[t] = (int)(((long long)row[t] * gain + 128) >> 8);
  }
  return searched;
}

__device__ inline int edge(int count, int block, int blocks) { return (int)((long long)count * block / blocks); }

__device__ inline int meanOf(const Round& round, int count, int limit, int block, int blocks) {
  const int size = edge(count, block + 1, blocks) - edge(count, block, blocks);
  const int out = 2 * round.above[block] > size ? 0 : round.above[block];
  return (round.sums[block] - out * limit) / (size - out);
}

// Every thread gets the level.
__device__ inline int level(const int* row, int count, int centre, int limit, Round& round) {
  constexpr int SHARERS = THREADS / BLOCKS;
  const int thread = threadIdx.x;
  const int blocks = min(BLOCKS, count);
  const int block = thread / SHARERS;
  if (block < blocks) {
    const int end = edge(count, block + 1, blocks);
    int sum = 0;
    int above = 0;
    for (int t = edge(count, block, blocks) + thread % SHARERS; t < end; t += SHARERS) {
      sum += max(-limit, min(limit, row[t] - centre));
      above += row[t] - centre > limit;
    }
    atomicAdd(&round.sums[block], sum);
    atomicAdd(&round.above[block], above);
  }
  __syncthreads();
  if (thread < blocks) {
    const int mean = meanOf(round, count, limit, thread, blocks);
    int rank = 0;
    for (int other = 0; other < blocks; other++) {
      const int otherMean = meanOf(round, count, limit, other, blocks);
      rank += otherMean < mean || (otherMean == mean && other < thread);
    }
    round.sortedMeans[rank] = centre + mean;
  }
  __syncthreads();
  const int median = (round.sortedMeans[(blocks - 1) / 2] + round.sortedMeans[blocks / 2]) / 2;
  const int lower = round.sortedMeans[(blocks - 1) / 4];
  const int upper = round.sortedMeans[blocks - 1 - (blocks - 1) / 4];
  return lower > 0 ? min(median, 2 * lower) : upper < 0 ? max(median, 2 * upper) : 0;
}

}  // namespace noise

extern "C" __global__ void __launch_bounds__(128)
    measure_noise(int* series, int seriesStride, int count, int downsample, const Trial* __restrict__ trials,
                  const Coverage* __restrict__ coverage, const int* __restrict__ byLag,
                  const int* __restrict__ channels, double channelSigma, Noise* __restrict__ noises) {
  using namespace noise;
  __shared__ Round rounds[MOST_ROUNDS];
  __shared__ int searched;

  const int thread = threadIdx.x;
  int* row = series + (size_t)blockIdx.x * seriesStride;
  const int live = channels[blockIdx.x];
  const double expectedSigma = channelSigma * sqrt((double)abs(live));

  for (int i = thread; i < (int)(sizeof rounds / sizeof(int)); i += THREADS) {
    ((int*)rounds)[i] = 0;
  }
  if (thread == 0) {
    searched = 0;
  }
  __syncthreads();
  int present = live == 0 ? 0 : count;
  if (live < 0) {
    atomicAdd(&searched, equalise(row, count, downsample, *coverage, byLag, trials[blockIdx.x]));
    __syncthreads();
    present = searched;
  }

  int centre = 0;
  double sigma = expectedSigma;
  if (4 * present >= count) {
    double below = 0;
    for (int r = 0; r < MOST_ROUNDS; r++) {
      Round& round = rounds[r];
      const int limit = (int)fmin((double)(0x7FFFFFFF / count), ceil(CLIP_SIGMAS * sigma));
      const int shift = level(row, count, centre, limit, round) - centre;
      centre += shift;
      int depth = 0;
      int signs = 0;
      for (int t = thread; t < count; t += THREADS) {
        const int difference = row[t] - centre;
        depth += max(0, min(limit, -difference));
        signs += max(-1, min(1, difference));
      }
      atomicAdd(&round.depth, depth);
      atomicAdd(&round.signs, signs);
      __syncthreads();
      const int absent = count - present;
      below = (present - round.signs - absent * max(-1, min(1, centre))) / 2.0;
      const double before = sigma;
      if (below >= 1) {
        sigma = 2.0 * (round.depth - absent * max(0, min(limit, centre))) / (2 * CLIPPED_SPREAD * below);
      }
      if (abs(shift) < before / 2 && sigma < 1.25 * before) {
        break;
      }
    }
    const double errors = (sigma / expectedSigma - 1) * sqrt(fmax(0.0, below)) / SPREAD_NOISE;
    const bool refuted = errors > 3 || errors < -5;
    sigma = refuted ? fmax(sigma, expectedSigma / 2) : expectedSigma;
  }
  if (thread == 0) {
    noises[blockIdx.x] = Noise{sigma, expectedSigma, centre, 0};
  }
}

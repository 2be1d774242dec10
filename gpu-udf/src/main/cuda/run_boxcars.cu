// Runs every boxcar along a series and keeps its brightest peaks, as BoxcarSearch.java does.
//
// The series, with the end of the last one put before it, is turned into running sums in place. A boxcar of any width is
// then one subtraction, exact even if the running sum wraps round.
// Grid: trials. Block: 128. Each series needs room for its trial's tail before it.
#include "search.cuh"

namespace boxcars {

constexpr int THREADS = 128;
constexpr int LISTED = 256;

// The best boxcar of one run above the threshold.
struct Run {
  double snr;
  int width;
  int end;
};

// A total order, so the peaks that are kept do not depend on which thread came first.
__device__ inline bool isBetter(const Run& a, const Run& b) {
  return a.snr != b.snr ? a.snr > b.snr : a.width != b.width ? a.width < b.width : a.end < b.end;
}

__device__ inline int highestBit(int value) {
  return value == 0 ? 0 : 1 << (31 - __clz(value));
}

__device__ inline int boxcar(const unsigned* running, int end, int width) {
  return (int)(running[end] - running[end - width]);
}

__device__ inline void makeRunningSums(unsigned* row, int length, unsigned* partial) {
  const int thread = threadIdx.x;
  const int chunk = (length + THREADS - 1) / THREADS;
  const int from = min(length, thread * chunk);
  const int to = min(length, from + chunk);
  unsigned sum = 0;
  for (int t = from; t < to; t++) {
    sum += row[t];
  }
  partial[thread] = sum;
  __syncthreads();
  sum = 0;
  for (int other = 0; other < thread; other++) {
    sum += partial[other];
  }
  for (int t = from; t < to; t++) {
    sum += row[t];
    row[t] = sum;
  }
  __syncthreads();
}

__device__ inline int rankOf(const Run* list, int listed, int index) {
  int rank = 0;
  for (int other = 0; other < listed; other++) {
    rank += isBetter(list[other], list[index]);
  }
  return rank;
}

}  // namespace boxcars

extern "C" __global__ void __launch_bounds__(128)
    run_boxcars(int* series, int seriesStride, int count, int downsample, long long firstSample, double snrMin,
                double promisedSnrMin, const Trial* __restrict__ trials, const Noise* __restrict__ noises, short* tails,
                Peak* __restrict__ peaks, PeakMask* __restrict__ masks, Counts* counts) {
  using namespace boxcars;
  __shared__ unsigned partial[THREADS];
  __shared__ Run list[LISTED];
  __shared__ Run bar;
  __shared__ int offered;
  __shared__ int standsOut;

  const int thread = threadIdx.x;
  const Trial& trial = trials[blockIdx.x];
  const int widest = trial.widest;
  const Noise noise = noises[blockIdx.x];
  int* row = series + (size_t)blockIdx.x * seriesStride;
  short* tail = tails + trial.tailStart;

  if (noise.promisedSigma == 0) {
    for (int t = thread; t < widest; t += THREADS) {
      tail[t] = 0;
    }
    return;
  }
  for (int t = thread; t < widest; t += THREADS) {
    row[t - widest] = tail[t];
  }
  __syncthreads();
  for (int t = thread; t < widest; t += THREADS) {
    tail[t] = max(-0x7FFF, min(0x7FFF, row[count - widest + t]));
  }
  if (thread == 0) {
    bar = Run{0, 0, 0};
    offered = 0;
    standsOut = 0;
  }
  __syncthreads();
  unsigned* running = (unsigned*)row;
  makeRunningSums(running - widest, widest + count, partial);

  for (int width = 1; width <= widest; width *= 2) {
    const int least = (int)ceil(promisedSnrMin * noise.promisedSigma * sqrt((double)width));
    for (int t = thread; t < count; t += THREADS) {
      if (boxcar(running, t, width) >= least) {
        atomicOr(&standsOut, 1);
      }
    }
  }
  __syncthreads();
  if (standsOut == 0) {
    return;
  }

  // In a storm the list overflows. The worst of its brightest is then a bar that few runs reach on the next pass.
  int found = -1;
  int listed;
  while (true) {
    for (int width = 1; width <= widest; width += max(1, highestBit(width) / 2)) {
      const double sigma = noise.sigma * sqrt((double)width);
      const double level = (double)noise.centre * width;
      const int threshold = (int)ceil(level + snrMin * sigma);
      for (int start = thread; start < count; start += THREADS) {
        int best = boxcar(running, start, width);
        if (best < threshold || (start > 0 && boxcar(running, start - 1, width) >= threshold)) {
          continue;
        }
        int bestEnd = start;
        for (int t = start + 1; t < count; t++) {
          const int sum = boxcar(running, t, width);
          if (sum < threshold) {
            break;
          } else if (sum > best) {
            best = sum;
            bestEnd = t;
          }
        }
        const Run run{(best - level) / sigma, width, bestEnd};
        if (!isBetter(bar, run)) {
          const int place = atomicAdd(&offered, 1);
          if (place < LISTED) {
            list[place] = run;
          }
        }
      }
    }
    __syncthreads();
    listed = offered;
    found = found < 0 ? listed : found;
    if (listed <= LISTED) {
      break;
    }
    __syncthreads();
    for (int i = thread; i < LISTED; i += THREADS) {
      if (rankOf(list, LISTED, i) == MOST_PEAKS - 1) {
        bar = list[i];
        offered = 0;
      }
    }
    __syncthreads();
  }

  for (int i = thread; i < listed; i += THREADS) {
    const int rank = rankOf(list, listed, i);
    if (rank < MOST_PEAKS) {
      const Run run = list[i];
      const double half = run.width / 2.0;
      const int inWidth = highestBit((int)fmin(run.width / trial.stepSamples, (double)(1 << 30)));
      const int stride = inWidth < 2 ? 1 : max(2, inWidth / 2);
      const double sample = firstSample + (run.end + 1 - half) * downsample - 0.5 - trial.middleLag;
      peaks[(size_t)trial.index * MOST_PEAKS + rank] =
          Peak{sample, run.snr, fmax(1.0, half) * downsample, trial.index, run.width * downsample, stride, 0};
    }
  }
  if (thread == 0 && found > 0) {
    const int kept = min(found, MOST_PEAKS);
    masks[trial.index] = (1ULL << kept) - 1;
    atomicAdd(&counts->found, (unsigned long long)found);
    atomicAdd(&counts->kept, (unsigned long long)kept);
  }
}

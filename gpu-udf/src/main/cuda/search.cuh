// The tables that the kernels of the search share. DeviceTables.java writes them and reads them back.
#pragma once

// One series that is searched, as in Trial.java. The table goes by DM, and `index` by sub-band.
struct Trial {
  double sweep;        // across the whole band, in samples before downsampling
  double middleLag;    // of the middle of its sub-band, in the same samples
  double stepSamples;  // the sweep between this trial and the next, in downsampled samples
  int index;
  int firstOfBand;  // the indexes of its sub-band's trials
  int endOfBand;
  int dmIndex;
  int widest;     // the widest boxcar, in downsampled samples
  int tailStart;  // where so many samples of its last series are kept
  unsigned char firstSlice;
  unsigned char endSlice;
  short gainStep;  // how many samples are scaled alike where tracks miss data
  int unused;
};

// A row of a level of the tree, as in Tree.java. Its taps end where those of the next row start.
struct Row {
  int place;
  int count;
  int firstTap;
};

// A node that adds channels. Each tap of its rows is a channel's sample, counted from the start of the newest stretch.
struct Twig {
  int firstChannel;
  int channels;
  int firstRow;
  int endRow;
  int from;  // the samples of its last channel that any of its rows needs
  int to;
  int spread;  // the most by which another channel lags that one
};

// How much of each track has data, as in Coverage.java.
constexpr int MOST_GAPS = 8;
constexpr int SLICES = 16;
constexpr int LAG_STEPS = 1024;

struct Coverage {
  double gapEdges[2 * MOST_GAPS];
  int gaps;
  int leastChannels;
  int liveFrom[SLICES + 1];
  int unused;
};

struct Noise {
  double sigma;
  double promisedSigma;  // 0 if the series is not searched
  int centre;
  int unused;
};

struct Peak {
  double sample;
  double snr;
  double cellSamples;
  int trial;
  int width;
  int cellTrials;
  int unused;
};

struct Counts {
  unsigned long long found;
  unsigned long long kept;
  unsigned long long gathered;
};

// Each trial has room for this many peaks, the brightest first. One bit of a mask says whether each is alive.
constexpr int MOST_PEAKS = 48;
typedef unsigned long long PeakMask;

// A sample of a channel's newest stretch, or of one before it (t < 0). What the ring does not hold is 0.
__device__ inline int ringSample(const signed char* ring, int ringSamples, int newestAt, int samples, int t) {
  if (t >= samples || t < samples - ringSamples) {
    return 0;
  }
  const int at = newestAt + t;
  return __ldg(ring + (at < 0 ? at + ringSamples : at));
}

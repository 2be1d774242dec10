// The kernels, unchanged. This file alone is compiled so that each load and store calls machine.cpp first.
#define SHIM_KERNELS
#include "shim.h"

#include "append_stretch.cu"
#include "dedisperse_cached.cu"
#include "dedisperse_tiled.cu"
#include "filter_peaks.cu"
#include "gather_peaks.cu"
#include "make_images.cu"
#include "measure_noise.cu"
#include "run_boxcars.cu"
#include "sum_parts.cu"
#include "sum_rows.cu"
#include "sum_sub_bands.cu"

KERNEL(append_stretch);
KERNEL(dedisperse_cached);
KERNEL(dedisperse_tiled);
KERNEL(filter_peaks);
KERNEL(gather_peaks);
KERNEL(make_images);
KERNEL(measure_noise);
KERNEL(run_boxcars);
KERNEL(sum_parts);
KERNEL(sum_rows);
KERNEL(sum_sub_bands);

// Passes each of four threads' numbers to the next one, rightly or with one of the mistakes that misuse.cpp tries.
extern "C" __global__ void pass_on(int* out, int outShift, int sharedShift, int threadsAtBarrier) {
  __shared__ int numbers[4];
  numbers[threadIdx.x + sharedShift] = threadIdx.x;
  if ((int)threadIdx.x < threadsAtBarrier) {
    __syncthreads();
  }
  out[threadIdx.x + outShift] = numbers[(threadIdx.x + 1) % 4];
}

KERNEL(pass_on);

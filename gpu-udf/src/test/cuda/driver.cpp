// A stand-in for libcuda.so.1, compiled against NVIDIA's own header. It has only the calls that Searchlight makes, and is
// stricter than the real one: any misuse is an error and a line on standard error. A stream's work runs only when the
// stream is waited for, so a host that reads too early, or reuses pinned memory too early, gets wrong answers.
//
//   STAND_IN_DEVICES     how many GPUs there are (1)
//   STAND_IN_MEMORY_MB   the memory of each (4096)
//   STAND_IN_REVERSED    run blocks and threads last first
//   STAND_IN_FAIL        NAME:N:ERROR,... fails the Nth call of a function, or launch of a kernel. Errors from 700 on last
//   STAND_IN_SKIP        the name of a kernel that does nothing
//
// At exit it reports what each GPU did, and whatever was not freed.
#include <cuda.h>

#include <cstdio>
#include <mutex>
#include <set>
#include <vector>

#include "shim.h"

struct CUctx_st {
  int holds;
  size_t used, launches, uploaded, downloaded;
};

struct CUmod_st {
  CUcontext context;
  std::string ptx;
  std::map<std::string, CUfunction> functions;
};

struct CUfunc_st {
  CUmodule module;
  std::string name;
  unsigned mostThreads;
};

struct CUstream_st {
  CUcontext context;
  std::vector<std::function<void()>> queue;
};

struct CUevent_st {
  CUcontext context;
  CUstream stream;
};

namespace {

struct Allocation {
  CUcontext context;
  size_t bytes;
};

using Allocations = std::map<char*, Allocation>;

std::string setting(const char* name, const char* byDefault) { return getenv(name) ? getenv(name) : byDefault; }

const int deviceCount = std::stoi(setting("STAND_IN_DEVICES", "1"));
const size_t memoryBytes = std::stoull(setting("STAND_IN_MEMORY_MB", "4096")) << 20;

std::recursive_mutex mutex;
bool initialised;
CUresult lasting = CUDA_SUCCESS;
CUctx_st contexts[8];
thread_local CUcontext current;
Allocations onDevice, pinned;
std::set<CUmodule> modules;
std::set<CUstream> streams;
std::set<CUevent> events;
std::map<std::string, size_t> calls;

CUresult misuse(const std::string& what, CUresult result = CUDA_ERROR_INVALID_VALUE) {
  fprintf(stderr, "stand-in: misuse: %s\n", what.c_str());
  return result;
}

CUresult enter(const std::string& name) {
  static const std::string orders = "," + setting("STAND_IN_FAIL", "");
  std::string call = "," + name + ":" + std::to_string(++calls[name]) + ":";
  if (size_t at = orders.find(call); at != std::string::npos) {
    CUresult result = (CUresult)std::stoi(orders.substr(at + call.size()));
    fprintf(stderr, "stand-in: failing %s with %d\n", name.c_str(), result);
    lasting = result >= CUDA_ERROR_ILLEGAL_ADDRESS ? result : lasting;
    return result;
  }
  return initialised ? lasting : misuse(name + " before cuInit", CUDA_ERROR_NOT_INITIALIZED);
}

bool holds(const Allocations& all, const void* address, size_t bytes) {
  auto after = all.upper_bound((char*)address);
  if (after == all.begin()) {
    return false;
  }
  auto& [start, allocation] = *--after;
  return allocation.context == current && (char*)address + bytes <= start + allocation.bytes;
}

bool isOurs(CUstream stream) { return streams.count(stream) && stream->context == current; }

bool isOurs(CUevent event) { return events.count(event) && event->context == current; }

CUresult drain(CUstream stream) {
  for (auto& work : std::exchange(stream->queue, {})) {
    if (lasting == CUDA_SUCCESS) {
      work();
    }
  }
  return lasting;
}

struct Report {
  ~Report() {
    for (int i = 0; i < deviceCount; i++) {
      fprintf(stderr, "stand-in: GPU %d: %zu launches, %zu bytes up, %zu bytes down\n", i, contexts[i].launches,
              contexts[i].uploaded, contexts[i].downloaded);
      if (contexts[i].holds > 0) {
        fprintf(stderr, "stand-in: the context of GPU %d is still held\n", i);
      }
    }
    for (auto& [name, count] : calls) {
      if (shim::kernels().count(name)) {
        fprintf(stderr, "stand-in: launches of %s: %zu\n", name.c_str(), count);
      }
    }
    fprintf(stderr, "stand-in: leaked %zu buffers, %zu pinned buffers, %zu streams, %zu events\n", onDevice.size(),
            pinned.size(), streams.size(), events.size());
  }
};

}  // namespace

#define CALL(name)                                   \
  std::lock_guard<std::recursive_mutex> lock(mutex); \
  if (CUresult result = enter(name)) return result

#define REQUIRE(condition) \
  if (!(condition)) return misuse(std::string(__func__) + " needs " #condition)

#define IN_CONTEXT(name) \
  CALL(name);            \
  REQUIRE(current && current->holds > 0)

CUresult cuInit(unsigned flags) {
  static Report report;
  REQUIRE(flags == 0);
  initialised = true;
  return deviceCount > 0 ? CUDA_SUCCESS : CUDA_ERROR_NO_DEVICE;
}

CUresult cuDeviceGetCount(int* count) {
  REQUIRE(initialised);
  *count = deviceCount;
  return CUDA_SUCCESS;
}

CUresult cuDeviceGet(CUdevice* device, int ordinal) {
  CALL("cuDeviceGet");
  REQUIRE(ordinal >= 0 && ordinal < deviceCount);
  *device = ordinal;
  return CUDA_SUCCESS;
}

CUresult cuDeviceGetName(char* name, int length, CUdevice) {
  CALL("cuDeviceGetName");
  snprintf(name, length, "stand-in");
  return CUDA_SUCCESS;
}

CUresult cuDevicePrimaryCtxRetain(CUcontext* context, CUdevice device) {
  CALL("cuDevicePrimaryCtxRetain");
  *context = &contexts[device];
  contexts[device].holds++;
  return CUDA_SUCCESS;
}

CUresult cuDevicePrimaryCtxRelease(CUdevice device) {
  CALL("cuDevicePrimaryCtxRelease");
  REQUIRE(contexts[device].holds > 0);
  REQUIRE(contexts[device].used == 0);
  contexts[device].holds--;
  return CUDA_SUCCESS;
}

CUresult cuCtxSetCurrent(CUcontext context) {
  CALL("cuCtxSetCurrent");
  REQUIRE(context->holds > 0);
  current = context;
  return CUDA_SUCCESS;
}

CUresult cuModuleLoadData(CUmodule* module, const void* image) {
  IN_CONTEXT("cuModuleLoadData");
  REQUIRE(strstr((const char*)image, ".target sm_"));
  modules.insert(*module = new CUmod_st{current, (const char*)image, {}});
  return CUDA_SUCCESS;
}

CUresult cuModuleUnload(CUmodule module) {
  IN_CONTEXT("cuModuleUnload");
  REQUIRE(modules.count(module) && module->context == current);
  modules.erase(module);
  return CUDA_SUCCESS;
}

CUresult cuModuleGetFunction(CUfunction* function, CUmodule module, const char* name) {
  IN_CONTEXT("cuModuleGetFunction");
  REQUIRE(modules.count(module) && module->context == current);
  size_t entry = module->ptx.find(".entry " + std::string(name) + "(");
  REQUIRE(entry != std::string::npos && shim::kernels().count(name));
  size_t bound = module->ptx.find(".maxntid ", entry);
  unsigned most = bound < module->ptx.find('{', entry) ? atoi(&module->ptx[bound + strlen(".maxntid ")]) : 1024;
  *function = module->functions[name] = new CUfunc_st{module, name, most};
  return CUDA_SUCCESS;
}

CUresult cuMemGetInfo(size_t* free, size_t* total) {
  IN_CONTEXT("cuMemGetInfo");
  *free = memoryBytes - current->used;
  *total = memoryBytes;
  return CUDA_SUCCESS;
}

CUresult cuMemAlloc(CUdeviceptr* pointer, size_t bytes) {
  IN_CONTEXT("cuMemAlloc");
  REQUIRE(bytes > 0);
  char* start = current->used + bytes <= memoryBytes ? shim::allocate(bytes) : nullptr;
  if (start == nullptr) {
    return misuse("an allocation beyond the device's memory", CUDA_ERROR_OUT_OF_MEMORY);
  }
  onDevice[start] = {current, bytes};
  current->used += bytes;
  *pointer = (CUdeviceptr)start;
  return CUDA_SUCCESS;
}

CUresult cuMemFree(CUdeviceptr pointer) {
  IN_CONTEXT("cuMemFree");
  char* start = (char*)pointer;
  REQUIRE(onDevice.count(start) && onDevice[start].context == current);
  current->used -= onDevice[start].bytes;
  onDevice.erase(start);
  shim::release(start);
  return CUDA_SUCCESS;
}

CUresult cuMemAllocHost(void** pointer, size_t bytes) {
  IN_CONTEXT("cuMemAllocHost");
  *pointer = malloc(bytes);
  pinned[(char*)*pointer] = {current, bytes};
  return CUDA_SUCCESS;
}

CUresult cuMemFreeHost(void* pointer) {
  IN_CONTEXT("cuMemFreeHost");
  REQUIRE(pinned.erase((char*)pointer));
  free(pointer);
  return CUDA_SUCCESS;
}

CUresult cuStreamCreate(CUstream* stream, unsigned flags) {
  IN_CONTEXT("cuStreamCreate");
  REQUIRE(flags == CU_STREAM_NON_BLOCKING);
  streams.insert(*stream = new CUstream_st{current, {}});
  return CUDA_SUCCESS;
}

CUresult cuStreamSynchronize(CUstream stream) {
  IN_CONTEXT("cuStreamSynchronize");
  REQUIRE(isOurs(stream));
  return drain(stream);
}

CUresult cuStreamDestroy(CUstream stream) {
  IN_CONTEXT("cuStreamDestroy");
  REQUIRE(isOurs(stream) && stream->queue.empty());
  streams.erase(stream);
  return CUDA_SUCCESS;
}

CUresult cuEventCreate(CUevent* event, unsigned flags) {
  IN_CONTEXT("cuEventCreate");
  REQUIRE(flags & CU_EVENT_BLOCKING_SYNC);
  events.insert(*event = new CUevent_st{current, nullptr});
  return CUDA_SUCCESS;
}

CUresult cuEventRecord(CUevent event, CUstream stream) {
  IN_CONTEXT("cuEventRecord");
  REQUIRE(isOurs(event) && isOurs(stream));
  event->stream = stream;
  return CUDA_SUCCESS;
}

CUresult cuEventSynchronize(CUevent event) {
  IN_CONTEXT("cuEventSynchronize");
  REQUIRE(isOurs(event) && isOurs(event->stream));
  return drain(std::exchange(event->stream, nullptr));
}

CUresult cuEventDestroy(CUevent event) {
  IN_CONTEXT("cuEventDestroy");
  REQUIRE(isOurs(event));
  events.erase(event);
  return CUDA_SUCCESS;
}

CUresult cuMemcpyHtoDAsync(CUdeviceptr to, const void* from, size_t bytes, CUstream stream) {
  IN_CONTEXT("cuMemcpyHtoDAsync");
  REQUIRE(isOurs(stream) && holds(onDevice, (void*)to, bytes) && holds(pinned, from, bytes));
  current->uploaded += bytes;
  stream->queue.push_back([=] { memcpy((void*)to, from, bytes); });
  return CUDA_SUCCESS;
}

CUresult cuMemcpyDtoHAsync(void* to, CUdeviceptr from, size_t bytes, CUstream stream) {
  IN_CONTEXT("cuMemcpyDtoHAsync");
  REQUIRE(isOurs(stream) && holds(onDevice, (void*)from, bytes) && holds(pinned, to, bytes));
  current->downloaded += bytes;
  stream->queue.push_back([=] { memcpy(to, (void*)from, bytes); });
  return CUDA_SUCCESS;
}

CUresult cuMemsetD8Async(CUdeviceptr to, unsigned char value, size_t bytes, CUstream stream) {
  IN_CONTEXT("cuMemsetD8Async");
  REQUIRE(isOurs(stream) && holds(onDevice, (void*)to, bytes));
  stream->queue.push_back([=] { memset((void*)to, value, bytes); });
  return CUDA_SUCCESS;
}

CUresult cuLaunchKernel(CUfunction function, unsigned gridX, unsigned gridY, unsigned gridZ, unsigned blockX,
                        unsigned blockY, unsigned blockZ, unsigned sharedBytes, CUstream stream, void** arguments,
                        void** extra) {
  IN_CONTEXT(function->name);
  REQUIRE(isOurs(stream) && modules.count(function->module) && function->module->context == current);
  REQUIRE(gridX >= 1 && gridX <= 0x7FFFFFFF && gridY >= 1 && gridY <= 65535 && gridZ == 1);
  REQUIRE(blockX >= 1 && blockY >= 1 && blockZ == 1 && (size_t)blockX * blockY <= function->mostThreads);
  REQUIRE(sharedBytes == 0 && arguments && !extra);
  current->launches++;
  stream->queue.push_back([=, name = function->name, thread = shim::kernels()[function->name](arguments)] {
    if (name != setting("STAND_IN_SKIP", "")) {
      std::string fault = shim::run(thread, {gridX, gridY, 1}, {blockX, blockY, 1}, getenv("STAND_IN_REVERSED"));
      lasting = fault.empty() ? lasting : misuse(name + ": " + fault, CUDA_ERROR_ILLEGAL_ADDRESS);
    }
  });
  return CUDA_SUCCESS;
}

package searchlight.cuda;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;

/**
 * One GPU, shared by the threads of a process. Its context and kernels stay loaded until a job ends. After an error it is
 * reset as soon as nothing uses it, and has to pass its self-checks again.
 */
public final class Device {
    /** The driver cannot give out all that it reports as free. */
    private static final long SPARE_BYTES = 256L << 20;

    /** Kept from the beams for the makers of features, each of which takes about 20 MB. */
    private static final long FEATURE_BYTES = 512L << 20;

    private static final Set<Integer> WRONG_KERNELS = Set.of(
            CUresult.CUDA_ERROR_UNSUPPORTED_PTX_VERSION,
            CUresult.CUDA_ERROR_INVALID_PTX,
            CUresult.CUDA_ERROR_NO_BINARY_FOR_GPU);

    /** Errors after which, NVIDIA's documentation says, a process must be relaunched to use CUDA again. */
    private static final Set<Integer> LASTING = Set.of(226, 700, 702, 714, 715, 716, 717, 718, 719, 721, 810, 911);

    record Function(CUfunction handle, List<String> parameters) {}

    private final int index;
    private final CUdevice handle = new CUdevice();
    private final Map<Kernel, Function> functions = new EnumMap<>(Kernel.class);
    private final Set<String> passed = new HashSet<>();
    private final Set<String> everPassed = new HashSet<>();
    private volatile String name = "";
    private volatile boolean faulted;
    private @Nullable CUcontext context;
    private @Nullable CUmodule module;
    private long capacityBytes;
    /** The size of each open workspace. */
    private final List<Long> taken = new ArrayList<>();

    Device(int index) {
        this.index = index;
    }

    public int index() {
        return index;
    }

    /** How many beams of a size it can hold in all. */
    public synchronized long roomFor(long beamBytes) {
        return Math.max(0, capacityBytes - FEATURE_BYTES) / beamBytes;
    }

    @Override
    public String toString() {
        return "GPU " + index + (name.isEmpty() ? "" : " (" + name + ")");
    }

    /** Loads the kernels and runs a check, unless that was done since the last error. */
    synchronized void prepare(SelfCheck check) {
        if (faulted) {
            passed.clear();
            if (taken.isEmpty()) {
                unload();
                faulted = false;
            }
        }
        if (context == null) {
            load();
        }
        if (passed.contains(check.name())) {
            return;
        }
        Optional<String> difference = check.difference(this);
        if (difference.isPresent()) {
            String message = this + " failed its self-check, and differs from the scalar back end: " + difference.get();
            // A device that has gone bad must hold a live job up, where a refusal would pass over its scans.
            throw everPassed.contains(check.name()) ? new DeviceException(message) : new BadInputException(message);
        }
        passed.add(check.name());
        everPassed.add(check.name());
    }

    synchronized void unloadIfIdle() {
        if (taken.isEmpty()) {
            unload();
            passed.clear();
        }
    }

    synchronized long takenBytes() {
        return taken.stream().mapToLong(Long::longValue).sum();
    }

    /** How many workspaces of a size it holds: the beams of one scan, say. */
    synchronized int countOf(long bytes) {
        return Collections.frequency(taken, bytes);
    }

    synchronized boolean hasRoomFor(long bytes) {
        return takenBytes() + bytes <= capacityBytes;
    }

    /** Counts one more workspace, and returns the context and kernels, which stay until it is {@link #release}d. */
    synchronized Loaded take(long bytes) {
        Loaded loaded = new Loaded(Objects.requireNonNull(context), Map.copyOf(functions));
        taken.add(bytes);
        return loaded;
    }

    record Loaded(CUcontext context, Map<Kernel, Function> functions) {}

    synchronized void release(long bytes) {
        taken.remove(Long.valueOf(bytes));
    }

    /** Every result of the driver goes through here or through {@link #note}. */
    void check(String call, int result) {
        if (!note(result)) {
            throw new DeviceException(this + ": " + call + " gave " + Driver.nameOf(result)
                    + (LASTING.contains(result) ? ". The driver may need this process to be started again" : ""));
        }
    }

    /** For calls that tidy up, where the next must be made whatever became of the last. Returns whether it went well. */
    boolean note(int result) {
        if (result != CUresult.CUDA_SUCCESS) {
            faulted = true;
        }
        return result == CUresult.CUDA_SUCCESS;
    }

    private void load() {
        Ptx ptx = Ptx.packaged();
        check("cuDeviceGet", JCudaDriver.cuDeviceGet(handle, index));
        byte[] text = new byte[256];
        check("cuDeviceGetName", JCudaDriver.cuDeviceGetName(text, text.length - 1, handle));
        String padded = new String(text, US_ASCII);
        name = padded.substring(0, padded.indexOf('\0'));

        CUcontext retained = new CUcontext();
        check("cuDevicePrimaryCtxRetain", JCudaDriver.cuDevicePrimaryCtxRetain(retained, handle));
        context = retained;
        check("cuCtxSetCurrent", JCudaDriver.cuCtxSetCurrent(retained));
        CUmodule kernels = new CUmodule();
        int result = JCudaDriver.cuModuleLoadData(kernels, ptx.text());
        if (!note(result) && WRONG_KERNELS.contains(result)) {
            throw new BadInputException(this + " cannot load the kernels (" + Driver.nameOf(result)
                    + "). They need a driver for CUDA " + ptx.release() + " or later, and compute capability 7.5");
        }
        check("cuModuleLoadData", result);
        module = kernels;
        for (Kernel kernel : Kernel.values()) {
            CUfunction function = new CUfunction();
            check("cuModuleGetFunction", JCudaDriver.cuModuleGetFunction(function, kernels, kernel.entry()));
            functions.put(kernel, new Function(function, ptx.parameters(kernel)));
        }
        long[] free = new long[1];
        check("cuMemGetInfo", JCudaDriver.cuMemGetInfo(free, new long[1]));
        capacityBytes = Math.max(0, free[0] - SPARE_BYTES);
    }

    /** Releasing the last hold on a primary context resets it. */
    private void unload() {
        if (context != null) {
            if (module != null && note(JCudaDriver.cuCtxSetCurrent(context))) {
                note(JCudaDriver.cuModuleUnload(module));
            }
            note(JCudaDriver.cuDevicePrimaryCtxRelease(handle));
        }
        module = null;
        context = null;
    }
}

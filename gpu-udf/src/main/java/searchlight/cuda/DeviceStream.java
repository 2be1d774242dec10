package searchlight.cuda;

import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.IntSupplier;
import jcuda.Pointer;
import jcuda.driver.CUevent;
import jcuda.driver.CUevent_flags;
import jcuda.driver.CUstream;
import jcuda.driver.CUstream_flags;
import jcuda.driver.JCudaDriver;

/**
 * Copies and launches that a GPU runs in order, beside those of other streams. Only {@link #download} waits for them,
 * and {@link #upload} when its pinned memory is full. A waiting thread sleeps, and leaves its core to other beams.
 */
public final class DeviceStream {
    private static final int PINNED_BYTES = 8 << 20;

    private final Device device;
    private final Device.Loaded loaded;
    private final long takenBytes;
    private final CUstream stream = new CUstream();
    private final CUevent done = new CUevent();
    private final Pointer pinned = new Pointer();
    private final ByteBuffer staging;

    /** The calls that give back what has been taken, the last first. */
    private final Deque<IntSupplier> releases = new ArrayDeque<>();

    /** How much of the pinned memory holds uploads that may still be under way. */
    private int staged;

    DeviceStream(Device device, List<Memory> buffers, long bytes) {
        this.device = device;
        takenBytes = bytes;
        loaded = device.take(bytes);
        try {
            enter();
            for (Memory buffer : buffers) {
                device.check("cuMemAlloc", JCudaDriver.cuMemAlloc(buffer.base(), buffer.bytes()));
                releases.push(() -> JCudaDriver.cuMemFree(buffer.base()));
            }
            device.check("cuMemAllocHost", JCudaDriver.cuMemAllocHost(pinned, PINNED_BYTES));
            releases.push(() -> JCudaDriver.cuMemFreeHost(pinned));
            device.check("cuEventCreate", JCudaDriver.cuEventCreate(done, eventFlags()));
            releases.push(() -> JCudaDriver.cuEventDestroy(done));
            device.check("cuStreamCreate", JCudaDriver.cuStreamCreate(stream, CUstream_flags.CU_STREAM_NON_BLOCKING));
            releases.push(() -> JCudaDriver.cuStreamDestroy(stream));
            // After an error, work may still be queued that uses the buffers.
            releases.push(() -> JCudaDriver.cuStreamSynchronize(stream));
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        staging = pinned.getByteBuffer(0, PINNED_BYTES);
    }

    /** The array may be changed as soon as this returns. */
    public void upload(byte[] from, Memory to) {
        upload(to, ByteBuffer.wrap(from));
    }

    /** Uploads what has been put into a {@link Workspace#table}, which may be changed at once too. */
    public void upload(ByteBuffer table, Memory to) {
        upload(to, table.duplicate().flip());
    }

    /** Uploads a table and then an array, in one copy. */
    public void upload(ByteBuffer table, byte[] then, Memory to) {
        upload(to, table.duplicate().flip(), ByteBuffer.wrap(then));
    }

    private void upload(Memory to, ByteBuffer... sources) {
        long count = Arrays.stream(sources).mapToLong(ByteBuffer::remaining).sum();
        for (long sent = 0; sent < count; ) {
            if (staged > 0 && staged + count - sent > PINNED_BYTES) {
                await();
            }
            int start = staged;
            for (ByteBuffer source : sources) {
                int piece = Math.min(source.remaining(), PINNED_BYTES - staged);
                staging.put(staged, source, source.position(), piece);
                source.position(source.position() + piece);
                staged += piece;
            }
            int bytes = staged - start;
            device.check(
                    "cuMemcpyHtoDAsync",
                    JCudaDriver.cuMemcpyHtoDAsync(
                            to.after(sent).pointer(bytes), pinned.withByteOffset(start), bytes, stream));
            sent += bytes;
        }
    }

    public void zero(Memory memory, long bytes) {
        if (bytes > 0) {
            device.check(
                    "cuMemsetD8Async", JCudaDriver.cuMemsetD8Async(memory.pointer(bytes), (byte) 0, bytes, stream));
        }
    }

    /** An argument is {@link Memory}, an {@code int}, a {@code long} or a {@code double}. */
    public void launch(Kernel kernel, Kernel.Shape shape, Object... arguments) {
        Device.Function function = Objects.requireNonNull(loaded.functions().get(kernel));
        Pointer[] pointers = new Pointer[arguments.length];
        List<String> types = new ArrayList<>();
        for (int i = 0; i < arguments.length; i++) {
            if (arguments[i] instanceof Memory memory) {
                pointers[i] = Pointer.to(memory.pointer(0));
                types.add("u64");
            } else if (arguments[i] instanceof Integer value) {
                pointers[i] = Pointer.to(new int[] {value});
                types.add("u32");
            } else if (arguments[i] instanceof Long value) {
                pointers[i] = Pointer.to(new long[] {value});
                types.add("u64");
            } else {
                pointers[i] = Pointer.to(new double[] {(Double) arguments[i]});
                types.add("f64");
            }
        }
        if (!types.equals(function.parameters())) {
            throw new IllegalArgumentException(kernel.entry() + " takes " + function.parameters() + ", not " + types);
        }
        int result = JCudaDriver.cuLaunchKernel(
                function.handle(),
                shape.blocksX(),
                shape.blocksY(),
                1,
                shape.threadsX(),
                shape.threadsY(),
                1,
                0,
                stream,
                Pointer.to(pointers),
                null);
        device.check("cuLaunchKernel of " + kernel.entry(), result);
    }

    /** Waits for all that came before, and returns so many bytes in the device's byte order. */
    public ByteBuffer download(Memory from, int count) {
        ByteBuffer table = Workspace.table(count);
        for (int got = 0; got < count; got += PINNED_BYTES) {
            int piece = Math.min(count - got, PINNED_BYTES);
            device.check(
                    "cuMemcpyDtoHAsync",
                    JCudaDriver.cuMemcpyDtoHAsync(pinned, from.after(got).pointer(piece), piece, stream));
            await();
            table.put(got, staging, 0, piece);
        }
        return table;
    }

    /** A thread has one current context, and may serve beams on several devices. */
    DeviceStream enter() {
        device.check("cuCtxSetCurrent", JCudaDriver.cuCtxSetCurrent(loaded.context()));
        return this;
    }

    /** Never throws, because it runs while a job fails too. What cannot be freed goes when the device is reset. */
    void close() {
        boolean freed = device.note(JCudaDriver.cuCtxSetCurrent(loaded.context()));
        while (!releases.isEmpty()) {
            freed &= device.note(releases.pop().getAsInt());
        }
        device.release(takenBytes);
        if (!freed) {
            System.getLogger(DeviceStream.class.getName())
                    .log(Level.WARNING, device + " gave an error as its memory was freed, and will be reset");
        }
    }

    private void await() {
        device.check("cuEventRecord", JCudaDriver.cuEventRecord(done, stream));
        device.check("cuEventSynchronize", JCudaDriver.cuEventSynchronize(done));
        staged = 0;
    }

    private static int eventFlags() {
        return CUevent_flags.CU_EVENT_BLOCKING_SYNC | CUevent_flags.CU_EVENT_DISABLE_TIMING;
    }
}

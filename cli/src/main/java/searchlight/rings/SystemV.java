package searchlight.rings;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;

/** Linux's shared memory and semaphores. Every native call is here, and JNA is loaded with the first. */
final class SystemV {
    /** The change to a semaphore is taken back if the process dies. */
    static final int UNDO = 0x1000;

    private static final int CREATE_NEW = 0x200 | 0x400;
    private static final int OWNER_WRITES = 0b110_100_100;
    private static final int NO_WAIT = 0x800;
    private static final int READ_ONLY = 0x1000;
    private static final int REMOVE = 0;
    private static final int STATUS = 2;
    private static final int GET_VALUE = 12;
    private static final int STATUS_WORDS = 16;
    private static final int SIZE_WORD = 6;

    private static final int ENOENT = 2;
    private static final int EAGAIN = 11;
    private static final int EACCES = 13;
    private static final int EEXIST = 17;
    private static final int EINVAL = 22;
    private static final int ENOSYS = 38;
    private static final int EIDRM = 43;

    private interface Libc extends Library {
        int shmget(int key, long size, int flags) throws LastErrorException;

        Pointer shmat(int id, @Nullable Pointer at, int flags) throws LastErrorException;

        int shmdt(Pointer at);

        int shmctl(int id, int command, long[] status) throws LastErrorException;

        int semget(int key, int count, int flags) throws LastErrorException;

        int semop(int id, short[] operations, long count) throws LastErrorException;

        int semctl(int id, int number, int command) throws LastErrorException;
    }

    private final Libc libc;

    private SystemV(Libc libc) {
        this.libc = libc;
    }

    static SystemV load() {
        return load(System.getProperty("os.name"), System.getProperty("os.arch"));
    }

    static SystemV load(String system, String processor) {
        if (!system.equals("Linux") || !Set.of("amd64", "x86_64", "aarch64").contains(processor)) {
            throw new BadInputException("rings need the System V shared memory of 64-bit Linux, and this is " + system
                    + " on " + processor + ". Run this on the beamformer's host");
        }
        try {
            return new SystemV(Native.load("c", Libc.class));
        } catch (LinkageError e) {
            throw new BadInputException("rings need JNA's native library, which did not load (" + e.getMessage()
                    + "). Name a folder that allows programs: JAVA_OPTS=-Djna.tmpdir=DIR");
        }
    }

    /** Empty if there is none. {@code name} stands for it in messages. */
    Optional<Segment> attach(int key, boolean writable, String name) {
        int id = orAbsent(name, () -> libc.shmget(key, 0, 0));
        try {
            return id < 0 ? Optional.empty() : Optional.of(new Segment(key, id, writable, name));
        } catch (LastErrorException e) {
            if (isAbsent(e)) {
                return Optional.empty();
            }
            throw refusal(name, e);
        }
    }

    /** A new segment of zeros. One that exists is refused, so that no telescope's is written to. */
    Segment create(int key, long bytes, String name) {
        try {
            return new Segment(key, libc.shmget(key, bytes, CREATE_NEW | OWNER_WRITES), true, name);
        } catch (LastErrorException e) {
            throw refusal(name, e);
        }
    }

    Optional<Semaphores> semaphores(int key, String name) {
        int id = orAbsent(name, () -> libc.semget(key, 0, 0));
        return id < 0 ? Optional.empty() : Optional.of(new Semaphores(id, name));
    }

    /** -1 if what it names is not there. */
    private static int orAbsent(String name, IntSupplier call) {
        try {
            return call.getAsInt();
        } catch (LastErrorException e) {
            if (isAbsent(e)) {
                return -1;
            }
            throw refusal(name, e);
        }
    }

    private static boolean isAbsent(LastErrorException fault) {
        return Set.of(ENOENT, EINVAL, EIDRM, EAGAIN).contains(fault.getErrorCode());
    }

    private static BadInputException refusal(String name, LastErrorException fault) {
        return new BadInputException(name + ": "
                + switch (fault.getErrorCode()) {
                    case EACCES -> "permission denied; run as a user whom its mode admits (ipcs lists both)";
                    case EEXIST ->
                        "it exists already, and may be a telescope's. Choose other keys, or remove one"
                                + " that a simulation left with ipcrm -M KEY";
                    case ENOSYS -> "this kernel has no System V shared memory; run on the beamformer's host";
                    default -> "the system refused it: " + fault.getMessage();
                });
    }

    /** An attached segment. Reads are ordered, and one out of its bounds is an exception rather than a crash. */
    final class Segment implements AutoCloseable {
        private final int key;
        private final int id;
        private final String name;
        private final Pointer memory;

        /** 0 once it is detached. */
        private long size;

        private Segment(int key, int id, boolean writable, String name) {
            this.key = key;
            this.id = id;
            this.name = name;
            long[] status = new long[STATUS_WORDS];
            libc.shmctl(id, STATUS, status);
            size = status[SIZE_WORD];
            memory = libc.shmat(id, null, writable ? 0 : READ_ONLY);
        }

        String name() {
            return name;
        }

        /** Differs from that of an earlier segment under the same key. */
        int id() {
            return id;
        }

        long size() {
            return size;
        }

        /** Whether its key has been removed or given to another. It can still be read. */
        boolean isRemoved() {
            return orAbsent(name, () -> libc.shmget(key, 0, 0)) != id;
        }

        int getInt(long at) {
            return memory.getInt(checked(at, Integer.BYTES));
        }

        long getLong(long at) {
            return memory.getLong(checked(at, Long.BYTES));
        }

        void read(long at, byte[] into, int first, int count) {
            memory.read(checked(at, count), into, first, count);
        }

        void putInt(long at, int value) {
            memory.setInt(checked(at, Integer.BYTES), value);
        }

        void putLong(long at, long value) {
            memory.setLong(checked(at, Long.BYTES), value);
        }

        void write(long at, byte[] bytes, int count) {
            memory.write(checked(at, count), bytes, 0, count);
        }

        /** Frees it once its last reader has let go. */
        void remove() {
            var unused = orAbsent(name, () -> libc.shmctl(id, REMOVE, new long[STATUS_WORDS]));
        }

        @Override
        public void close() {
            if (size > 0) {
                size = 0;
                libc.shmdt(memory);
            }
        }

        private long checked(long at, long bytes) {
            VarHandle.fullFence();
            return Objects.checkFromIndexSize(at, bytes, size);
        }
    }

    /** A set of semaphores. No call waits. */
    final class Semaphores {
        private final int id;
        private final String name;

        private Semaphores(int id, String name) {
            this.id = id;
            this.name = name;
        }

        /** -1 if the set has been removed. */
        int value(int number) {
            return orAbsent(name, () -> libc.semctl(id, number, GET_VALUE));
        }

        /** Makes all the changes at once, or none if one would go below 0 or the set has been removed. */
        boolean change(int flags, int... numbersAndChanges) {
            int count = numbersAndChanges.length / 2;
            short[] operations = new short[3 * count];
            int used = 0;
            for (int i = 0; i < count; i++) {
                if (numbersAndChanges[2 * i + 1] != 0) { // the kernel takes 0 for a wait
                    operations[used++] = (short) numbersAndChanges[2 * i];
                    operations[used++] = (short) numbersAndChanges[2 * i + 1];
                    operations[used++] = (short) (flags | NO_WAIT);
                }
            }
            long made = used / 3;
            return orAbsent(name, () -> libc.semop(id, operations, made)) == 0;
        }
    }
}

package searchlight.rings;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import searchlight.testing.Needs;

/** Segments and semaphores that a test makes under new keys, and removes. It shares no code with the readers. */
public final class OwnIpc implements AutoCloseable {
    private static final int NEW_FOR_OWNER = 0x200 | 0x400 | 0x180;

    private final Map<Integer, Integer> segments = new HashMap<>();
    private final Map<Integer, Pointer> attached = new HashMap<>();
    private final Map<Integer, Integer> semaphores = new HashMap<>();
    private int lastKey = ThreadLocalRandom.current().nextInt(0x5100_0000, 0x7100_0000);

    public OwnIpc() {
        Needs.that(Platform.isLinux() && Platform.is64Bit(), "the System V shared memory of 64-bit Linux");
    }

    /** It and the next seven have been seen to be free, by making and removing them. */
    public int freeKey() {
        lastKey += 8;
        for (int key = lastKey; key < lastKey + 8; key++) {
            segment(key, 1);
            remove(key);
        }
        return lastKey;
    }

    Pointer segment(int key, long bytes) {
        int id = call("shmget", key, bytes, NEW_FOR_OWNER);
        assertThat(id).as("a new segment").isNotNegative();
        segments.put(key, id);
        Pointer memory = NativeLibrary.getInstance("c").getFunction("shmat").invokePointer(new Object[] {id, null, 0});
        attached.put(id, memory);
        return memory;
    }

    void remove(int key) {
        call("shmctl", segments.remove(key), 0, Pointer.NULL);
    }

    void semaphores(int key, int... values) {
        int id = call("semget", key, values.length, NEW_FOR_OWNER);
        assertThat(id).as("new semaphores").isNotNegative();
        semaphores.put(key, id);
        for (int number = 0; number < values.length; number++) {
            change(key, number, values[number]);
        }
    }

    /** False where it would have to wait. */
    boolean change(int key, int number, int by) {
        return call("semop", semaphores.get(key), new short[] {(short) number, (short) by, 0x800}, 1L) == 0;
    }

    int value(int key, int number) {
        return call("semctl", semaphores.get(key), number, 12);
    }

    @Override
    public void close() {
        segments.values().forEach(id -> call("shmctl", id, 0, Pointer.NULL));
        attached.values().forEach(memory -> call("shmdt", memory));
        semaphores.values().forEach(id -> call("semctl", id, 0, 0));
    }

    private static int call(String function, Object... arguments) {
        return NativeLibrary.getInstance("c").getFunction(function).invokeInt(arguments);
    }
}

package searchlight.cuda;

import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import searchlight.domain.BadInputException;
import searchlight.kernels.Backend;
import searchlight.settings.Setting;
import searchlight.settings.Settings;
import searchlight.text.Faults;

/**
 * Chooses between the GPUs of this process and its CPU. Whatever keeps work off a GPU is an error with {@code --backend
 * cuda}, and with {@code auto} one line in the log.
 */
public final class Gpus {
    /** Empty for all. */
    public static final Setting<List<Integer>> SETTING = Setting.of(
            "gpus",
            "all|N,N...",
            "all",
            "The GPUs to share the beams between, numbered from 0. Those that Flink grants take their place.",
            Gpus::parse);

    private static final Map<Integer, Device> DEVICES = new HashMap<>();

    /** Devices that {@code auto} has given up. */
    private static final Set<Device> ABANDONED = new HashSet<>();

    private static final Set<String> SAID = new HashSet<>();

    private Gpus() {}

    /** The devices that the settings allow and that pass a check. Empty where the work is to be done by the CPU. */
    public static synchronized List<Device> usable(Settings settings, SelfCheck check) {
        Backend backend = settings.get(Backend.SETTING);
        List<Device> usable = new ArrayList<>();
        if (backend != Backend.AUTO && backend != Backend.CUDA) {
            return usable;
        }
        List<Device> allowed;
        try {
            allowed = allowed(settings.get(SETTING));
        } catch (BadInputException e) {
            refuseOrSay(backend, "Running on the CPU: ", e);
            return usable;
        }
        for (Device device : allowed) {
            try {
                if (backend == Backend.CUDA || !ABANDONED.contains(device)) {
                    device.prepare(check);
                    usable.add(device);
                    say("Running on " + device);
                }
            } catch (BadInputException | DeviceException e) {
                refuseOrSay(backend, allowed.size() == 1 ? "Running on the CPU: " : "Leaving a GPU out: ", e);
                ABANDONED.add(device);
            }
        }
        return usable;
    }

    /** Opens a workspace on the device that has the fewest like it and room for one more. Empty if the CPU is to be used. */
    public static synchronized Optional<Device> place(Workspace workspace, Settings settings, SelfCheck check) {
        List<Device> usable = usable(settings, check);
        long bytes = workspace.bytes();
        Optional<Device> chosen = usable.stream()
                .filter(device -> device.hasRoomFor(bytes))
                .min(Comparator.<Device>comparingInt(device -> device.countOf(bytes))
                        .thenComparingLong(Device::takenBytes));
        try {
            if (chosen.isEmpty() && !usable.isEmpty()) {
                throw new BadInputException("no GPU has another " + (bytes >> 20)
                        + " MB free. Lower --dm-max, or search fewer beams on each");
            }
            chosen.ifPresent(workspace::open);
            return chosen;
        } catch (BadInputException | DeviceException e) {
            refuseOrSay(settings.get(Backend.SETTING), "Running some work on the CPU: ", e);
            return Optional.empty();
        }
    }

    /** For work that no GPU can do: an error with {@code --backend cuda}, and worth a line where there is a driver. */
    public static synchronized void decline(Settings settings, String why) {
        Backend backend = settings.get(Backend.SETTING);
        if (backend == Backend.CUDA || (backend == Backend.AUTO && Driver.isInstalled())) {
            refuseOrSay(backend, "Searching on the CPU: ", new BadInputException(why));
        }
    }

    /**
     * Gives back the context and kernels of each device that no work is on. What is known of its health stays, since a job
     * that restarts meets the same hardware.
     */
    public static synchronized void releaseIdle() {
        DEVICES.values().forEach(Device::unloadIfIdle);
    }

    private static List<Device> allowed(List<Integer> given) {
        int count = Driver.start();
        List<Integer> indexes =
                given.isEmpty() ? IntStream.range(0, count).boxed().toList() : given;
        for (int index : indexes) {
            if (index >= count) {
                throw new BadInputException(
                        "--gpus names GPU " + index + ", and the driver numbers its GPUs from 0 to " + (count - 1));
            }
        }
        return indexes.stream()
                .map(index -> DEVICES.computeIfAbsent(index, Device::new))
                .toList();
    }

    private static void refuseOrSay(Backend backend, String outcome, RuntimeException why) {
        if (backend != Backend.CUDA) {
            say(outcome + why.getMessage());
        } else if (why instanceof BadInputException) {
            throw new BadInputException("--backend cuda: " + why.getMessage(), why);
        } else {
            throw why;
        }
    }

    private static void say(String line) {
        if (SAID.add(line)) {
            System.getLogger(Gpus.class.getName()).log(Level.INFO, line);
        }
    }

    private static List<Integer> parse(String text) {
        if (text.equalsIgnoreCase("all")) {
            return List.of();
        }
        List<String> words =
                Arrays.stream(text.split(",", -1)).map(String::strip).toList();
        if (!words.stream().allMatch(word -> word.matches("[0-9]{1,4}"))) {
            throw new BadInputException("expected all, or GPU numbers such as 0,1, not " + Faults.quote(text));
        }
        return words.stream().map(Integer::valueOf).distinct().toList();
    }
}

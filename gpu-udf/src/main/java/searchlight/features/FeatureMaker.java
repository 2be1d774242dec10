package searchlight.features;

import java.lang.System.Logger.Level;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import searchlight.cuda.Device;
import searchlight.cuda.DeviceException;
import searchlight.cuda.Gpus;
import searchlight.domain.CleanBeam;
import searchlight.kernels.Backend;
import searchlight.settings.Settings;

/** Makes candidates' images with the back end that the settings choose. For one thread. */
public final class FeatureMaker implements AutoCloseable {
    private final CpuCutSummer cpu;
    private @Nullable CudaCutSummer gpu;
    private final OptionalInt device;

    public FeatureMaker(Settings settings) {
        cpu = new CpuCutSummer(settings.get(Backend.SETTING).kernels());
        CudaCutSummer summer = Gpus.usable(settings, FeatureCheck.QUICK).isEmpty() ? null : new CudaCutSummer();
        device = summer == null
                ? OptionalInt.empty()
                : Gpus.place(summer.workspace(), settings, FeatureCheck.QUICK).stream()
                        .mapToInt(Device::index)
                        .findFirst();
        gpu = device.isPresent() ? summer : null;
    }

    /** The number of the GPU that it was given. */
    public OptionalInt device() {
        return device;
    }

    /** Images in the style of {@code your} are always made on the CPU. */
    public Features features(CleanBeam beam, Framing framing) {
        return framing.style() == FeatureStyle.YOUR
                ? CutOut.features(beam, framing, cpu.kernels())
                : CutOut.features(beam, framing, this::sum);
    }

    @Override
    public void close() {
        if (gpu != null) {
            gpu.close();
            gpu = null;
        }
    }

    /** A cut-out leaves no state on the device, so after an error the CPU can take over with no restart. */
    private CutSummer.Sums sum(CleanBeam beam, CutLayout layout) {
        if (gpu != null && CudaCutSummer.fits(layout)) {
            try {
                return gpu.sum(beam, layout);
            } catch (DeviceException e) {
                close();
                System.getLogger(FeatureMaker.class.getName())
                        .log(Level.WARNING, e.getMessage() + "; making features on the CPU from now on");
            }
        }
        return cpu.sum(beam, layout);
    }
}

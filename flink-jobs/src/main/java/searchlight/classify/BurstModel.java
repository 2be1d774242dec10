package searchlight.classify;

import ai.onnxruntime.NodeInfo;
import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxModelMetadata;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.TensorInfo;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import searchlight.domain.BadInputException;
import searchlight.features.FeatureStyle;
import searchlight.features.Features;
import searchlight.features.Image;
import searchlight.text.Faults;

/** An ONNX model with FETCH's inputs and output, run on the calling thread. For one thread. */
public final class BurstModel implements AutoCloseable {
    /** The most candidates that go through the model at once. */
    public static final int BATCH = 8;

    private static final String EXPECTED = "two float32 inputs [N, 256, 256, 1], frequency-time and then DM-time, and a"
            + " softmax output [N, 2] whose index 1 is the burst";
    /** The key of a model's metadata that names its {@link FeatureStyle}. */
    private static final String STYLE_KEY = "features";

    private static final int PIXELS = Image.SIZE * Image.SIZE;

    private final OrtSession session;
    private final List<String> inputs;
    private final int batch;
    private final Optional<FeatureStyle> trainedOn;
    private final FloatBuffer spectra = newBuffer();
    private final FloatBuffer dmTimes = newBuffer();

    private BurstModel(OrtSession session) throws OrtException {
        this.session = session;
        this.inputs = List.copyOf(session.getInputNames());
        this.batch = session.getInputInfo().values().stream().allMatch(BurstModel::anyBatch) ? BATCH : 1;
        this.trainedOn = trainedOn(session);
    }

    /** The features to give it: those that it says it was trained on, else those that the user named, else FETCH's. */
    public FeatureStyle style(Optional<FeatureStyle> named) {
        return trainedOn.or(() -> named).orElse(FeatureStyle.YOUR);
    }

    /** The model that comes with Searchlight. */
    static BurstModel bundled(OptionalInt gpu) {
        try (InputStream stream = BurstModel.class.getResourceAsStream("bundled.onnx");
                OrtSession.SessionOptions options = OnnxLibrary.options(gpu)) {
            byte[] model = Objects.requireNonNull(stream, "the bundled model is missing")
                    .readAllBytes();
            return new BurstModel(OnnxLibrary.environment().createSession(model, options));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (OrtException e) {
            throw new IllegalStateException("the bundled model cannot be loaded: " + e.getMessage(), e);
        }
    }

    /** A user's model, which is tried once on noise, and refused if it does not fit. */
    static BurstModel load(Path file, OptionalInt gpu) {
        if (!Files.isRegularFile(file)) {
            throw new BadInputException(file + " is not a file; give an ONNX model, 'bundled' or 'none'");
        }
        OrtEnvironment environment = OnnxLibrary.environment();
        try (OrtSession.SessionOptions options = OnnxLibrary.options(gpu)) {
            OrtSession session = environment.createSession(file.toString(), options);
            try {
                return checked(session);
            } catch (OrtException | RuntimeException e) {
                session.close();
                throw e;
            }
        } catch (OrtException | IllegalStateException e) {
            String fault = String.valueOf(e.getMessage()).strip().replaceAll("\\s+", " ");
            throw new BadInputException(
                    file + " cannot be used: " + fault + ". Expected an ONNX model with " + EXPECTED, e);
        }
    }

    /**
     * Each candidate's probability of being a burst.
     *
     * @throws IllegalStateException if the model fails, or gives anything but probabilities
     */
    public double[] probabilities(List<Features> candidates) {
        double[] probabilities = new double[candidates.size()];
        for (int from = 0; from < candidates.size(); from += batch) {
            List<Features> some = candidates.subList(from, Math.min(candidates.size(), from + batch));
            try (OnnxTensor first = tensor(some, Features::spectrum, spectra);
                    OnnxTensor second = tensor(some, Features::dmTime, dmTimes);
                    OrtSession.Result result = session.run(Map.of(inputs.get(0), first, inputs.get(1), second))) {
                if (!(result.get(0).getValue() instanceof float[][] rows) || rows.length != some.size()) {
                    throw new IllegalStateException("the model's output is not one row for each candidate");
                }
                for (int i = 0; i < rows.length; i++) {
                    probabilities[from + i] = burstProbability(rows[i]);
                }
            } catch (OrtException e) {
                throw new IllegalStateException(e.getMessage(), e);
            }
        }
        return probabilities;
    }

    @Override
    public void close() {
        try {
            session.close();
        } catch (OrtException e) {
            throw new IllegalStateException(e.getMessage(), e);
        }
    }

    private static BurstModel checked(OrtSession session) throws OrtException {
        Collection<NodeInfo> inputs = session.getInputInfo().values();
        Collection<NodeInfo> outputs = session.getOutputInfo().values();
        if (inputs.size() != 2
                || !inputs.stream().allMatch(input -> fits(input, 1, Image.SIZE, Image.SIZE, 1))
                || outputs.stream().limit(1).noneMatch(output -> fits(output, 1, 2))) {
            throw new IllegalStateException("it takes " + describe(inputs) + " and gives " + describe(outputs));
        }
        BurstModel model = new BurstModel(session);
        SplittableRandom random = new SplittableRandom(0);
        Image noise = Image.normalised((row, bin) -> random.nextGaussian());
        var unused = model.probabilities(List.of(new Features(noise, noise), new Features(noise, noise)));
        return model;
    }

    /** A model of our training script that has no such key is known by its exporter and the name of its output. */
    private static Optional<FeatureStyle> trainedOn(OrtSession session) throws OrtException {
        OnnxModelMetadata metadata = session.getMetadata();
        Optional<String> named = metadata.getCustomMetadataValue(STYLE_KEY);
        if (named.isPresent()) {
            return Optional.of(FeatureStyle.named(named.get())
                    .orElseThrow(() -> new IllegalStateException("its metadata give '" + STYLE_KEY + "' as "
                            + Faults.quote(named.get()) + ", not one of " + List.of(FeatureStyle.values()))));
        }
        boolean ours = metadata.getProducerName().equals("pytorch")
                && session.getOutputNames().equals(Set.of("probability"));
        return ours ? Optional.of(FeatureStyle.CANDIES) : Optional.empty();
    }

    /** A size that the model leaves open, which it gives as -1, fits any. */
    private static boolean fits(NodeInfo node, long... shape) {
        if (!(node.getInfo() instanceof TensorInfo tensor)
                || tensor.type != OnnxJavaType.FLOAT
                || tensor.getShape().length != shape.length) {
            return false;
        }
        for (int axis = 0; axis < shape.length; axis++) {
            if (tensor.getShape()[axis] >= 0 && tensor.getShape()[axis] != shape[axis]) {
                return false;
            }
        }
        return true;
    }

    private static boolean anyBatch(NodeInfo input) {
        return input.getInfo() instanceof TensorInfo tensor && tensor.getShape()[0] < 0;
    }

    private static String describe(Collection<NodeInfo> nodes) {
        return nodes.stream()
                .map(node -> node.getInfo() instanceof TensorInfo tensor
                        ? tensor.type + " " + Arrays.toString(tensor.getShape()).replace("-1", "N")
                        : "something other than a tensor")
                .collect(Collectors.joining(", "));
    }

    private static double burstProbability(float[] row) {
        if (row.length != 2 || !(row[0] >= 0 && row[1] >= 0 && Math.abs(row[0] + row[1] - 1) < 1e-3)) {
            throw new IllegalStateException("the model gave " + Arrays.toString(row) + ", which is not a softmax");
        }
        return row[1];
    }

    private static OnnxTensor tensor(List<Features> candidates, Function<Features, Image> image, FloatBuffer buffer)
            throws OrtException {
        buffer.clear();
        candidates.forEach(candidate -> image.apply(candidate).putInto(buffer));
        long[] shape = {candidates.size(), Image.SIZE, Image.SIZE, 1};
        return OnnxTensor.createTensor(OrtEnvironment.getEnvironment(), buffer.flip(), shape);
    }

    private static FloatBuffer newBuffer() {
        return ByteBuffer.allocateDirect(BATCH * PIXELS * Float.BYTES)
                .order(ByteOrder.nativeOrder())
                .asFloatBuffer();
    }
}

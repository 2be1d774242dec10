package searchlight.classify;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * Writes an ONNX model whose two scores are one pixel of its second input and the same pixel of its first. The field
 * numbers are those of onnx.proto. The inputs' names sort the other way round, so binding by name would show.
 */
public final class TinyModel {
    static final int ROW = 3;
    static final int BIN = 200;

    private static final int FLOAT = 1;
    private static final int INT64 = 7;

    private TinyModel() {}

    /** One with FETCH's inputs and output. */
    public static Path fitting(Path file) throws IOException {
        return write(file, "Softmax", -1, 256, 256, 1);
    }

    /** The same, with metadata that say which features it was trained on. */
    static Path trainedOn(String features, Path file) throws IOException {
        Message metadata =
                new Message().put(14, new Message().put(1, "features").put(2, features));
        return Files.write(fitting(file), metadata.bytes.toByteArray(), StandardOpenOption.APPEND);
    }

    /** In the shape of each input, -1 leaves a size open. */
    public static Path write(Path file, String lastStep, long... shape) throws IOException {
        Message index =
                new Message().put(1, 1).put(2, INT64).put(7, ROW * 256 + BIN).put(8, "index");
        Message graph = new Message().put(2, "tiny").put(5, index);
        for (String input : new String[] {"z", "a"}) {
            graph.put(11, tensor(input, shape))
                    .put(1, node("Flatten", input + "_flat", input))
                    .put(
                            1,
                            node("Gather", input + "_pixel", input + "_flat", "index")
                                    .put(5, alongAxisOne()));
        }
        graph.put(1, node("Concat", "scores", "a_pixel", "z_pixel").put(5, alongAxisOne()))
                .put(1, node(lastStep, "out", "scores"))
                .put(12, tensor("out", shape[0], 2));
        Message model = new Message().put(1, 7).put(7, graph).put(8, new Message().put(2, 13));
        return Files.write(file, model.bytes.toByteArray());
    }

    private static Message alongAxisOne() {
        return new Message().put(1, "axis").put(3, 1).put(20, 2);
    }

    private static Message node(String operation, String output, String... inputs) {
        Message node = new Message().put(2, output).put(4, operation);
        for (String input : inputs) {
            node.put(1, input);
        }
        return node;
    }

    private static Message tensor(String name, long... sizes) {
        Message shape = new Message();
        for (long size : sizes) {
            shape.put(1, size < 0 ? new Message().put(2, "N") : new Message().put(1, size));
        }
        return new Message()
                .put(1, name)
                .put(2, new Message().put(1, new Message().put(1, FLOAT).put(2, shape)));
    }

    /** A protocol buffer. */
    private static final class Message {
        private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

        Message put(int field, long number) {
            varint((long) field << 3);
            varint(number);
            return this;
        }

        Message put(int field, String text) {
            return put(field, text.getBytes(StandardCharsets.UTF_8));
        }

        Message put(int field, Message inner) {
            return put(field, inner.bytes.toByteArray());
        }

        private Message put(int field, byte[] content) {
            varint((long) field << 3 | 2);
            varint(content.length);
            bytes.writeBytes(content);
            return this;
        }

        private void varint(long number) {
            long left = number;
            for (; left > 0x7F; left >>>= 7) {
                bytes.write((int) (left & 0x7F) | 0x80);
            }
            bytes.write((int) left);
        }
    }
}

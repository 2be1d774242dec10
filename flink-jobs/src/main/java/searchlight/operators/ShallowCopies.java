package searchlight.operators;

import java.io.IOException;
import java.io.Serializable;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * Flink's own serializer for a type, with a cheaper copy. Flink copies a state that is touched while a checkpoint is being
 * written, and would copy every record in it, not knowing that they never change. The stored form is Flink's.
 */
final class ShallowCopies<T> extends TypeSerializer<T> {
    private static final long serialVersionUID = 1;

    /** Copies the parts of a value that are changed in place. */
    interface Copier<T> extends Serializable {
        T copy(T value);
    }

    private final TypeSerializer<T> plain;
    private final Copier<T> copier;

    private ShallowCopies(TypeSerializer<T> plain, Copier<T> copier) {
        this.plain = plain;
        this.copier = copier;
    }

    static <T> TypeSerializer<T> of(Class<T> type, Copier<T> copier, RuntimeContext context) {
        return new ShallowCopies<>(context.createSerializer(TypeInformation.of(type)), copier);
    }

    @Override
    public T copy(T from) {
        return copier.copy(from);
    }

    @Override
    public T copy(T from, T reuse) {
        return copy(from);
    }

    @Override
    public void copy(DataInputView source, DataOutputView target) throws IOException {
        plain.copy(source, target);
    }

    @Override
    public boolean isImmutableType() {
        return false;
    }

    @Override
    public TypeSerializer<T> duplicate() {
        return new ShallowCopies<>(plain.duplicate(), copier);
    }

    @Override
    public T createInstance() {
        return plain.createInstance();
    }

    @Override
    public int getLength() {
        return plain.getLength();
    }

    @Override
    public void serialize(T value, DataOutputView target) throws IOException {
        plain.serialize(value, target);
    }

    @Override
    public T deserialize(DataInputView source) throws IOException {
        return plain.deserialize(source);
    }

    @Override
    public T deserialize(T reuse, DataInputView source) throws IOException {
        return deserialize(source);
    }

    @Override
    public TypeSerializerSnapshot<T> snapshotConfiguration() {
        return plain.snapshotConfiguration();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ShallowCopies<?> copies && plain.equals(copies.plain);
    }

    @Override
    public int hashCode() {
        return plain.hashCode();
    }
}

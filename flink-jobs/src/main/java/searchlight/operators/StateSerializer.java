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
 * Flink's own serializer for a record, made cheap for two checkpoints a second. The stored form is Flink's.
 *
 * <p>Flink copies a state that is touched while a checkpoint is being written, and would copy every record in it, not knowing
 * that they never change. It also duplicates and describes its serializers at each checkpoint, some of them for each key
 * group, and does so by reflection over every nested record. Records have no subclasses, so one serves all threads.
 */
final class StateSerializer<T> extends TypeSerializer<T> {
    private static final long serialVersionUID = 1;

    /** Copies the parts of a value that are changed in place. */
    interface Copier<T> extends Serializable {
        T copy(T value);
    }

    private final TypeSerializer<T> plain;
    private final Copier<T> copier;
    private transient volatile @Nullable TypeSerializerSnapshot<T> description;

    private StateSerializer(TypeSerializer<T> plain, Copier<T> copier) {
        this.plain = plain;
        this.copier = copier;
    }

    /** For a record that is never changed. */
    static <T extends Record> TypeSerializer<T> of(Class<T> type, RuntimeContext context) {
        return of(type, same -> same, context);
    }

    static <T extends Record> TypeSerializer<T> of(Class<T> type, Copier<T> copier, RuntimeContext context) {
        return new StateSerializer<>(context.createSerializer(TypeInformation.of(type)), copier);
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
        return this;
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
        TypeSerializerSnapshot<T> known = description;
        if (known == null) {
            known = plain.snapshotConfiguration();
            description = known;
        }
        return known;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof StateSerializer<?> copies && plain.equals(copies.plain);
    }

    @Override
    public int hashCode() {
        return plain.hashCode();
    }
}

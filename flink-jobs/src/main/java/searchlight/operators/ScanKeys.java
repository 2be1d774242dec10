package searchlight.operators;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import searchlight.results.Trigger;

/**
 * Runs a {@link CrossBeamOperator}, and keeps a restored scan under the key that its savepoint gave it, which in release
 * 0.1.0 said less of the band. The stage must have one subtask, so that every key is here.
 */
public final class ScanKeys extends KeyedProcessOperator<String, Progress, Trigger> {
    private static final long serialVersionUID = 1;

    private final Map<String, String> restored = new HashMap<>();

    public ScanKeys(CrossBeamOperator crossBeam) {
        super(crossBeam);
    }

    @Override
    public void open() throws Exception {
        super.open();
        var scan = CrossBeamOperator.scanState(getRuntimeContext());
        List<String> keys;
        try (Stream<String> all = this.<String>getKeyedStateBackend().getKeys(scan.getName(), VoidNamespace.INSTANCE)) {
            keys = all.toList();
        }
        for (String key : keys) {
            setCurrentKey(key);
            restored.put(Progress.keyOf(getPartitionedState(scan).value()), key);
        }
    }

    @Override
    @SuppressWarnings("rawtypes") // as Flink declares it
    public void setKeyContextElement1(StreamRecord record) {
        String key = ((Progress) record.getValue()).scanKey();
        setCurrentKey(restored.getOrDefault(key, key));
    }
}

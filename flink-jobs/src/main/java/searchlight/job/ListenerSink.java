package searchlight.job;

import java.util.function.Consumer;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import searchlight.results.Result;

/** Hands results to a listener in this process. */
record ListenerSink(Caller caller) implements Sink<Result> {
    @Override
    public SinkWriter<Result> createWriter(WriterInitContext context) {
        Consumer<Result> listener = caller.listener();
        return new SinkWriter<>() {
            @Override
            public void write(Result result, Context unused) {
                listener.accept(result);
            }

            @Override
            public void flush(boolean endOfInput) {}

            @Override
            public void close() {}
        };
    }
}

package searchlight.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.rpc.FencedRpcEndpoint;
import org.apache.flink.runtime.rpc.FencedRpcGateway;
import org.apache.flink.runtime.rpc.RpcService;
import org.apache.flink.runtime.rpc.RpcTimeout;
import org.apache.flink.runtime.rpc.exceptions.EndpointNotStartedException;
import org.apache.flink.runtime.rpc.exceptions.FencingTokenException;
import org.apache.flink.runtime.rpc.exceptions.RecipientUnreachableException;
import org.apache.flink.runtime.rpc.exceptions.RpcConnectionException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What Flink's endpoints count on. */
@Timeout(60)
class InProcessRpcTest {
    private RpcService service;
    private Notebook notebook;
    private Notes notes;

    interface Notes extends FencedRpcGateway<String> {
        void add(int note);

        CompletableFuture<List<Integer>> all();

        CompletableFuture<Void> never(@RpcTimeout Duration timeout);

        CompletableFuture<Void> fail();
    }

    private static final class Notebook extends FencedRpcEndpoint<String> implements Notes {
        private final List<Integer> kept = new ArrayList<>();
        private final CompletableFuture<Void> stopped = new CompletableFuture<>();

        Notebook(RpcService service) {
            super(service, "leader");
        }

        @Override
        public void add(int note) {
            validateRunsInMainThread();
            kept.add(note);
        }

        @Override
        public CompletableFuture<List<Integer>> all() {
            return CompletableFuture.completedFuture(List.copyOf(kept));
        }

        @Override
        public CompletableFuture<Void> never(Duration timeout) {
            return new CompletableFuture<>();
        }

        @Override
        public CompletableFuture<Void> fail() {
            throw new ArithmeticException();
        }

        @Override
        protected CompletableFuture<Void> onStop() {
            return stopped;
        }
    }

    @BeforeEach
    void connect() throws Exception {
        service = new InProcessRpc().localServiceBuilder(new Configuration()).createAndStart();
        notebook = new Notebook(service);
        notes = service.connect(notebook.getAddress(), "leader", Notes.class).get();
    }

    @AfterEach
    void close() throws Exception {
        notebook.stopped.complete(null);
        service.close();
    }

    @Test
    void callsAreServedInOrderFromTheStartUntilTheEndpointSaysThatItHasStopped() throws Exception {
        assertThatThrownBy(notes.all()::get).hasCauseInstanceOf(EndpointNotStartedException.class);
        notebook.start();
        IntStream.range(0, 500).forEach(notes::add);
        CompletableFuture<Void> closed = notebook.closeAsync();
        assertThat(notes.all().get()).hasSize(500).isSorted();
        assertThat(closed).isNotDone();

        notebook.stopped.complete(null);
        closed.get();
        assertThatThrownBy(notes.all()::get).hasCauseInstanceOf(RecipientUnreachableException.class);
    }

    @Test
    void aCallerLearnsOfEveryFault() throws Exception {
        notebook.start();
        Notes former =
                service.connect(notebook.getAddress(), "former", Notes.class).get();

        assertThatThrownBy(former.all()::get).hasCauseInstanceOf(FencingTokenException.class);
        assertThatThrownBy(notes.fail()::get).hasCauseInstanceOf(ArithmeticException.class);
        assertThatThrownBy(notes.never(Duration.ofMillis(1))::get).hasCauseInstanceOf(TimeoutException.class);
        assertThatThrownBy(service.connect("nowhere", Notes.class)::get)
                .hasCauseInstanceOf(RpcConnectionException.class);
    }
}

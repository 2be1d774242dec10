package searchlight.operators;

import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.OperatorStateStore;
import searchlight.results.Notice;
import searchlight.settings.Settings;
import searchlight.stream.Order;

/** The checkpointed orders of a subtask of the search. */
final class OrderStore {
    private final Settings settings;
    private final BroadcastState<Long, Order> standing;
    private final List<Order> atStart = new ArrayList<>();
    private final Orders orders;

    OrderStore(OperatorStateStore store, Settings settings, Archive archive) throws Exception {
        this.settings = settings;
        standing = store.getBroadcastState(SearchOperator.ORDERS);
        standing.immutableEntries().forEach(kept -> atStart.add(kept.getValue()));
        // A backlog of blocks may overtake the control stream, and must be searched as it would have been on time.
        atStart.addAll(archive.orders());
        orders = restored();
    }

    /** Those that stand now. */
    Orders orders() {
        return orders;
    }

    /** Those that stood at the start, for another thread to keep up to date. */
    Orders restored() {
        Orders copy = new Orders(settings);
        atStart.forEach(copy::add);
        return copy;
    }

    /** Keeps an order unless it is faulty, and says what became of it. */
    Notice add(Order order, long nowMs) throws Exception {
        Notice notice = orders.add(order);
        for (long replaced : orders.prune(nowMs)) {
            standing.remove(replaced);
        }
        if (orders.has(order.offset())) {
            standing.put(order.offset(), order);
        }
        return notice;
    }
}

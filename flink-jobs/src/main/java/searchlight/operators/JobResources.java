package searchlight.operators;

import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.functions.RuntimeContext;
import searchlight.beam.CleanCache;
import searchlight.cuda.Gpus;
import searchlight.search.RecentPlans;

/**
 * What the subtasks of one job share within a process. Each takes a lease when it starts and closes it when it ends; the
 * last to do so releases it all, so nothing outlives a job or is carried over a restart.
 */
final class JobResources implements AutoCloseable {
    /** Flink gives each subtask its own copy of an operator, so they can meet only here. */
    private static final Map<JobID, JobResources> LEASED = new HashMap<>();

    private final JobID job;
    private final MemoryBudget budget = new MemoryBudget();
    private final CleanCache cache = new CleanCache();
    private final RecentPlans plans = new RecentPlans();
    private int leases;

    private JobResources(JobID job) {
        this.job = job;
    }

    /** The caller closes it, once. */
    static JobResources lease(RuntimeContext context) {
        synchronized (LEASED) {
            JobResources resources = LEASED.computeIfAbsent(context.getJobInfo().getJobId(), JobResources::new);
            resources.leases++;
            return resources;
        }
    }

    MemoryBudget budget() {
        return budget;
    }

    CleanCache cache() {
        return cache;
    }

    RecentPlans plans() {
        return plans;
    }

    @Override
    public void close() {
        synchronized (LEASED) {
            if (--leases == 0) {
                LEASED.remove(job);
                plans.clear();
                Gpus.releaseIdle();
            }
        }
    }
}

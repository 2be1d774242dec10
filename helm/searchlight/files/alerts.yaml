# Prometheus rules. The chart puts the scrape job's name and monitoring.lagSeconds in place of the two capitalised words.
groups:
  - name: searchlight
    rules:
      - alert: SearchlightDown
        # Only a running job has its operators' metrics.
        expr: absent(flink_taskmanager_job_task_operator_searchlight_triggers{job="SCRAPE_JOB"})
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: The search is not running.
          description: Sky is lost once the outage is longer than the beams topic's retention. Look at the FlinkDeployment's status.

      - alert: SearchlightRestarting
        expr: increase(flink_jobmanager_job_numRestarts{job="SCRAPE_JOB"}[15m]) > 3
        labels: {severity: warning}
        annotations:
          summary: The search keeps restarting.
          description: The cause is under Exceptions in Flink's web UI.

      - alert: SearchlightNotCommitting
        expr: max by (job) (changes(flink_jobmanager_job_numberOfCompletedCheckpoints{job="SCRAPE_JOB"}[3m])) == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No checkpoint completes, so no trigger is sent.
          description: Look at the checkpoint storage, the brokers and back-pressure.

      - alert: SearchlightFallingBehind
        expr: max by (job) (flink_taskmanager_job_task_operator_searchlight_lagSeconds{job="SCRAPE_JOB"}) > LAG_SECONDS
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: A beam is {{ $value | humanizeDuration }} behind the telescope.
          description: Add TaskManagers, lower dm-max, or raise snr-loss.

      - alert: SearchlightLosingSky
        # Not increase(): it misses what a counter reached before its first scrape, as after a restart.
        expr: |
          sum by (job, kind) (
            (flink_taskmanager_job_task_operator_searchlight_kind_faults{job="SCRAPE_JOB", kind=~"lost|refused|bad_record"} > 0)
            unless (
              flink_taskmanager_job_task_operator_searchlight_kind_faults
              == flink_taskmanager_job_task_operator_searchlight_kind_faults offset 10m
            )
          )
        labels: {severity: critical}
        annotations:
          summary: Data were not searched ({{ $labels.kind }}).
          description: The status topic names the scan, the beam and the cause.

      - alert: SearchlightNoBeams
        expr: sum by (job) (flink_taskmanager_job_task_operator_searchlight_beams{job="SCRAPE_JOB"}) == 0
        for: 30m
        labels: {severity: info}
        annotations:
          summary: No beam has come in for half an hour.
          description: If the telescope is observing, look at the beamformer's producers.

      - alert: SearchlightMostlyFlagged
        expr: max by (job) (flink_taskmanager_job_task_operator_searchlight_flaggedShare{job="SCRAPE_JOB"}) > 0.5
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Cleaning flags {{ $value | humanizePercentage }} of some beams' data.
          description: Interference or a faulty receiver is costing sensitivity.

      - alert: SearchlightMissingInjections
        expr: |
          sum by (job) (increase(flink_taskmanager_job_task_operator_searchlight_injectionsMissed{job="SCRAPE_JOB"}[1h]))
          > 2 + 0.25 * sum by (job) (increase(flink_taskmanager_job_task_operator_searchlight_injectionsFound{job="SCRAPE_JOB"}[1h]))
        labels: {severity: warning}
        annotations:
          summary: More than a fifth of the injected bursts are missed.
          description: The injections topic names the stage that lost each.

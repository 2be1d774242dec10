# For promtool. Each case gives metrics, a sample a minute, and all the alerts that fire at some times.
rule_files: [rules.yaml]
evaluation_interval: 1m
tests:
  - name: a healthy hour, with a fault that loses no sky
    interval: 1m
    input_series:
      - &running
        series: flink_taskmanager_job_task_operator_searchlight_triggers{job="sky/night-searchlight"}
        values: 0+1x70
      - series: flink_jobmanager_job_numRestarts{job="sky/night-searchlight"}
        values: 0x20 1x50
      - series: flink_jobmanager_job_numberOfCompletedCheckpoints{job="sky/night-searchlight"}
        values: 0+60x70
      - series: flink_taskmanager_job_task_operator_searchlight_lagSeconds{job="sky/night-searchlight"}
        values: 2x56 90 2x12
      - series: flink_taskmanager_job_task_operator_searchlight_kind_faults{job="sky/night-searchlight", kind="lost"}
        values: 0x70
      - series: flink_taskmanager_job_task_operator_searchlight_kind_faults{job="sky/night-searchlight", kind="storm"}
        values: 0+1x70
      - series: flink_taskmanager_job_task_operator_searchlight_beams{job="sky/night-searchlight"}
        values: 16x70
      - series: flink_taskmanager_job_task_operator_searchlight_flaggedShare{job="sky/night-searchlight"}
        values: 0.1x70
      - series: flink_taskmanager_job_task_operator_searchlight_injectionsFound{job="sky/night-searchlight"}
        values: 0+6x70
      - series: flink_taskmanager_job_task_operator_searchlight_injectionsMissed{job="sky/night-searchlight"}
        values: 0+1x70
    promql_expr_test:
      - expr: &firing count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 58m
        exp_samples: []

  - name: only another release runs
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_searchlight_triggers{job="sky/other"}
        values: 0x10
    promql_expr_test:
      - {expr: *firing, eval_time: 1m, exp_samples: []}
      - {expr: *firing, eval_time: 3m, exp_samples: [{labels: '{alertname="SearchlightDown"}', value: 1}]}

  - name: restarts
    interval: 1m
    input_series:
      - *running
      - series: flink_jobmanager_job_numRestarts{job="sky/night-searchlight"}
        values: 0+1x10
    promql_expr_test:
      - {expr: *firing, eval_time: 2m, exp_samples: []}
      - {expr: *firing, eval_time: 6m, exp_samples: [{labels: '{alertname="SearchlightRestarting"}', value: 1}]}

  - name: checkpoints stop after 5 minutes
    interval: 1m
    input_series:
      - *running
      - series: flink_jobmanager_job_numberOfCompletedCheckpoints{job="sky/night-searchlight"}
        values: 0+60x5 300x10
    promql_expr_test:
      - {expr: *firing, eval_time: 9m, exp_samples: []}
      - {expr: *firing, eval_time: 11m, exp_samples: [{labels: '{alertname="SearchlightNotCommitting"}', value: 1}]}

  - name: a backlog grows
    interval: 1m
    input_series:
      - *running
      - series: flink_taskmanager_job_task_operator_searchlight_lagSeconds{job="sky/night-searchlight"}
        values: 0+25x10
    promql_expr_test:
      - {expr: *firing, eval_time: 4m, exp_samples: []}
      - {expr: *firing, eval_time: 6m, exp_samples: [{labels: '{alertname="SearchlightFallingBehind"}', value: 1}]}

  - name: a loss before the first scrape, and another much later
    interval: 1m
    input_series:
      - *running
      - series: flink_taskmanager_job_task_operator_searchlight_kind_faults{job="sky/night-searchlight", kind="lost"}
        values: 1x19 2x20
    promql_expr_test:
      - {expr: *firing, eval_time: 1m, exp_samples: [{labels: '{alertname="SearchlightLosingSky"}', value: 1}]}
      - {expr: *firing, eval_time: 15m, exp_samples: []}
      - {expr: *firing, eval_time: 21m, exp_samples: [{labels: '{alertname="SearchlightLosingSky"}', value: 1}]}

  - name: the telescope is silent
    interval: 1m
    input_series:
      - *running
      - series: flink_taskmanager_job_task_operator_searchlight_beams{job="sky/night-searchlight"}
        values: 0x40
    promql_expr_test:
      - {expr: *firing, eval_time: 29m, exp_samples: []}
      - {expr: *firing, eval_time: 31m, exp_samples: [{labels: '{alertname="SearchlightNoBeams"}', value: 1}]}

  - name: interference fills the band
    interval: 1m
    input_series:
      - *running
      - series: flink_taskmanager_job_task_operator_searchlight_flaggedShare{job="sky/night-searchlight"}
        values: 0.6x20
    promql_expr_test:
      - {expr: *firing, eval_time: 9m, exp_samples: []}
      - {expr: *firing, eval_time: 11m, exp_samples: [{labels: '{alertname="SearchlightMostlyFlagged"}', value: 1}]}

  - name: a third of the injections are missed
    interval: 1m
    input_series:
      - *running
      - series: flink_taskmanager_job_task_operator_searchlight_injectionsFound{job="sky/night-searchlight"}
        values: 0+2x70
      - series: flink_taskmanager_job_task_operator_searchlight_injectionsMissed{job="sky/night-searchlight"}
        values: 0+1x70
    promql_expr_test:
      - {expr: *firing, eval_time: 2m, exp_samples: []}
      - {expr: *firing, eval_time: 60m, exp_samples: [{labels: '{alertname="SearchlightMissingInjections"}', value: 1}]}

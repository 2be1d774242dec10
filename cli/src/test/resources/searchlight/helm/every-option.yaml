# Every option that the two example files leave alone.
image: {repository: registry.example/searchlight, tag: "7", pullSecrets: [registry]}
beams: {count: 3, megabytesPerSecond: 12.5, retentionSeconds: 3600, replicas: 2}
settings: {snr-min: 90.5}
settingsFiles: {mask.txt: "a: \"1\"\n{{ b }}\n"}
job:
  upgradeMode: last-state
  environmentSecret: s3-keys
  modelMemory: 1g
  flinkConfiguration: {execution.checkpointing.timeout: 12000000, web.submit.enable: true}
  volumes: [{name: models, persistentVolumeClaim: {claimName: models}}]
  volumeMounts: [{name: models, mountPath: /models}]
taskManager: {gpus: 2, nodeSelector: {gpu: a100}, tolerations: [{key: gpu, operator: Exists}]}
checkpoints: {volume: {storageClass: shared}}
kafka:
  servers: kafka.example:9093
  topicPrefix: Night_1.
  clientSecret: kafka-login
  topics: {strimziCluster: site}
monitoring: {prometheusOperator: true, grafanaDashboard: true, labels: {release: site}}
readers: {enabled: true, ring: "dada:b0b0", flags: [--passive, --scans, 12000000], nodeSelector: {role: beamformer}}

# Built from helm/Dockerfile. No public image exists, so name your own registry.
image:
  repository: searchlight
  # Empty: the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# These size the beams topic and the brokers' disks.
beams:
  # One partition each. Kafka can add partitions and never remove them.
  count: 16
  # Of one beam. 4096 channels of 8 bits every 1.31072 ms make 3.125.
  megabytesPerSecond: 3.125
  # How long the job may be down and lose nothing. Dumps reach back 403 s.
  retentionSeconds: 600
  # A second copy doubles disks and network; with one, a lost disk loses the sky that was not yet searched.
  replicas: 1

# Search settings, with the keys of the flags, such as "snr-min: 9".
settings: {}
# Small text files that the settings name, by file name: masks, plans, catalogues.
settingsFiles: {}

job:
  # running or suspended.
  state: running
  # savepoint or last-state. Both keep the job's place; last-state also upgrades a job that is failing.
  upgradeMode: savepoint
  # Further Flink options, which win over the chart's.
  flinkConfiguration: {}
  # Empty: the chart makes an account that may manage the job's pods and config maps.
  serviceAccount: ""
  # A Secret whose keys become environment variables, such as AWS_ACCESS_KEY_ID.
  environmentSecret: ""
  # For what is too large for settingsFiles, such as a classifier.
  volumes: []
  volumeMounts: []
  # What one copy of the classifier takes. It is added to a TaskManager's memory for each slot, and once to the
  # JobManager's. Empty: 1536m if settings.classifier names a file, and otherwise nothing.
  modelMemory: ""

jobManager:
  # More than one keeps a standby.
  replicas: 1
  cpu: 1
  memory: 2g

# The parallelism is replicas x slots. Beams spread most evenly when it is a power of two.
taskManager:
  replicas: 1
  slots: 4
  cpu: 4
  memory: 12g
  # NVIDIA GPUs for each TaskManager.
  gpus: 0
  nodeSelector: {}
  tolerations: []

checkpoints:
  # Triggers are committed with each checkpoint, so this adds to their latency.
  intervalSeconds: 1
  # Such as s3://bucket/folder. Empty: the volume below.
  url: ""
  volume:
    # Empty: the chart makes a claim, which outlives the release.
    existingClaim: ""
    storageClass: ""
    size: 10Gi
    # Every pod mounts it, so ReadWriteOnce serves only where all run on one node.
    accessMode: ReadWriteMany

kafka:
  # HOST:PORT of an outside Kafka. Leave it empty with cluster.create.
  servers: ""
  topicPrefix: searchlight.
  # A Secret with the key client.properties, for SASL and TLS. Its other keys appear in /etc/searchlight-kafka.
  clientSecret: ""
  topics:
    # As Strimzi KafkaTopics. Otherwise the job creates those that are missing.
    create: true
    # The Strimzi Kafka, in this namespace, that owns them. Leave it empty with cluster.create.
    strimziCluster: ""
    # Of every topic but beams. With cluster.create, no more than there are brokers.
    replicas: 3
  cluster:
    create: false
    # Empty: the default of the installed Strimzi.
    version: ""
    brokers: 3
    # 0: the brokers are the controllers too.
    controllers: 3
    cpu: 2
    memory: 8Gi
    heap: 2g
    storageClass: ""
    # Of each broker. Empty: worked out from the beams.
    diskSize: ""
    # Strimzi listeners beside the internal one, by which a beamformer outside Kubernetes comes in.
    listeners: []

# A reader of the beamformer's shared memory on each of its hosts. The pods have hostIPC.
readers:
  enabled: false
  # spotlight:tel, spotlight:frb or dada:KEY.
  ring: spotlight:tel
  # Further flags of replay, such as [--passive].
  flags: []
  # The labels of the beamformer's hosts. It must not be empty.
  nodeSelector: {}
  tolerations: []
  # The segments' modes must admit one of these.
  user: 9999
  group: 9999
  cpu: 0.5
  memory: 1Gi

monitoring:
  port: 9249
  # A PodMonitor and the alert rules.
  prometheusOperator: false
  # What the Prometheus selects them by.
  labels: {}
  # A ConfigMap that Grafana's dashboard sidecar picks up.
  grafanaDashboard: false
  # An alert fires when a beam is this far behind.
  lagSeconds: 60

{{/* The launcher's flags, after two that the launcher does not need on its command line. */}}
{{- define "searchlight.jvmFlags" -}}
--add-modules=jdk.incubator.vector --add-opens=java.base/java.util=ALL-UNNAMED
{{- range .Files.Lines "files/jvm.args" }}{{ if hasPrefix "-" . }} {{ . }}{{ end }}{{ end }}
{{- end -}}

{{/* Flink's options, before job.flinkConfiguration is laid over them. */}}
{{- define "searchlight.flinkConfiguration" -}}
{{- $storage := .Values.checkpoints.url | default "file:///var/searchlight" | trimSuffix "/" -}}
{{- $model := include "searchlight.modelMiB" . -}}
env.java.opts.all: {{ include "searchlight.jvmFlags" . | quote }}
kubernetes.operator.job.restart.failed: true
taskmanager.numberOfTaskSlots: {{ .Values.taskManager.slots }}
# The search lives on the heap. Kafka's clients pass each block through a direct buffer, and a model is native memory.
taskmanager.memory.managed.size: 0m
taskmanager.memory.network.max: {{ mul .Values.taskManager.slots 128 }}m
taskmanager.memory.task.off-heap.size: {{ mul .Values.taskManager.slots (add 128 $model) }}m
jobmanager.memory.off-heap.size: {{ add 128 $model }}m

execution.checkpointing.interval: {{ .Values.checkpoints.intervalSeconds }}s
execution.checkpointing.dir: {{ $storage }}/checkpoints
execution.checkpointing.savepoint-dir: {{ $storage }}/savepoints
execution.checkpointing.num-retained: 3
execution.checkpointing.tolerable-failed-checkpoints: 10
execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION
high-availability.type: kubernetes
high-availability.storageDir: {{ $storage }}/high-availability

metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
metrics.reporter.prometheus.port: {{ .Values.monitoring.port }}
web.submit.enable: false
{{- if .Values.taskManager.gpus }}

external-resources: gpu
external-resource.gpu.amount: {{ .Values.taskManager.gpus }}
external-resource.gpu.driver-factory.class: org.apache.flink.externalresource.gpu.GPUDriverFactory
external-resource.gpu.kubernetes.config-key: nvidia.com/gpu
{{- end }}
{{- end -}}

{{/* What the JobManager's and the TaskManagers' pods share. */}}
{{- define "searchlight.pod" -}}
metadata:
  labels: {{- include "searchlight.labels" . | nindent 4 }}
  annotations:
    # Settings are read at start-up, so a change to them has to upgrade the job.
    checksum/settings: {{ list .Values.settings .Values.settingsFiles | toJson | sha256sum | quote }}
spec:
  # The user and group "flink" of the image.
  securityContext:
    runAsNonRoot: true
    runAsUser: 9999
    runAsGroup: 9999
    fsGroup: 9999
  {{- with .Values.image.pullSecrets }}
  imagePullSecrets:
    {{- range . }}
    - name: {{ quote . }}
    {{- end }}
  {{- end }}
  containers:
    - name: flink-main-container
      securityContext:
        allowPrivilegeEscalation: false
      ports:
        - name: metrics
          containerPort: {{ .Values.monitoring.port }}
      {{- with .Values.job.environmentSecret }}
      envFrom:
        - secretRef:
            name: {{ quote . }}
      {{- end }}
      volumeMounts:
        - name: settings
          mountPath: /etc/searchlight
          readOnly: true
        {{- if .Values.kafka.clientSecret }}
        - name: kafka-client
          mountPath: /etc/searchlight-kafka
          readOnly: true
        {{- end }}
        {{- if not .Values.checkpoints.url }}
        - name: checkpoints
          mountPath: /var/searchlight
        {{- end }}
        {{- with .Values.job.volumeMounts }}{{ toYaml . | nindent 8 }}{{ end }}
  volumes:
    - name: settings
      configMap:
        name: {{ include "searchlight.name" . }}-settings
    {{- with .Values.kafka.clientSecret }}
    - name: kafka-client
      secret:
        secretName: {{ quote . }}
    {{- end }}
    {{- if not .Values.checkpoints.url }}
    - name: checkpoints
      persistentVolumeClaim:
        claimName: {{ .Values.checkpoints.volume.existingClaim | default (printf "%s-checkpoints" (include "searchlight.name" .)) | quote }}
    {{- end }}
    {{- with .Values.job.volumes }}{{ toYaml . | nindent 4 }}{{ end }}
{{- end -}}

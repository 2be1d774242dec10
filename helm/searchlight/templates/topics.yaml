{{- if .Values.kafka.topics.create }}
{{- $day := 86400 }}
{{- $week := mul 7 $day }}
{{- /* Seconds of retention; -1 is for ever. */}}
{{- $topics := dict "beams" .Values.beams.retentionSeconds "control" $week "candidates" $week "status" $week "dumps" $week "triggers" -1 "alerts" -1 "injections" -1 }}
{{- range $topic, $retention := $topics }}
{{- $isBeams := eq $topic "beams" }}
{{- $replicas := $isBeams | ternary $.Values.beams.replicas (include "searchlight.resultReplicas" $) }}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: {{ include "searchlight.name" $ }}-{{ $topic }}
  labels:
    strimzi.io/cluster: {{ include "searchlight.strimziCluster" $ | quote }}
    {{- include "searchlight.labels" $ | nindent 4 }}
  annotations:
    # Deleting this resource deletes the topic's records.
    helm.sh/resource-policy: keep
spec:
  topicName: {{ print $.Values.kafka.topicPrefix $topic | quote }}
  partitions: {{ $isBeams | ternary $.Values.beams.count 1 }}
  replicas: {{ $replicas }}
  config:
    # Retention goes by this stamp, so a producer's own, which may be an old sky time, must not count.
    message.timestamp.type: LogAppendTime
    retention.ms: "{{ max -1 (mul $retention 1000) }}"
    min.insync.replicas: "{{ include "searchlight.inSync" $replicas }}"
    {{- if $isBeams }}
    retention.bytes: "{{ include "searchlight.partitionBytes" $ }}"
    max.message.bytes: "33554432"
    segment.bytes: "201326592"
    segment.ms: "{{ mul $retention 1000 }}"
    segment.index.bytes: "262144"
    file.delete.delay.ms: "5000"
    {{- end }}
{{- end }}
{{- end }}

{{- define "searchlight.parallelism" -}}
{{- $parallelism := mul .Values.taskManager.replicas .Values.taskManager.slots -}}
{{- if gt $parallelism 1024 -}}
{{- fail "taskManager.replicas x taskManager.slots must not pass 1024, the job's maximum parallelism" -}}
{{- end -}}
{{ $parallelism }}
{{- end -}}

{{/* A size as Flink writes it, such as 12g or 512m, in MiB. */}}
{{- define "searchlight.mebibytes" -}}
{{ mul (regexFind "[0-9]+" . | atoi) (hasSuffix "g" . | ternary 1024 1) }}
{{- end -}}

{{/* What one copy of the classifier needs beside the heap. The bundled one fits in Flink's own allowance. */}}
{{- define "searchlight.modelMiB" -}}
{{- $isFile := not (has (get .Values.settings "classifier" | toString | lower) (list "" "bundled" "none" "off" "false")) -}}
{{ include "searchlight.mebibytes" (.Values.job.modelMemory | default ($isFile | ternary "1536m" "0m")) }}
{{- end -}}

{{/* Of a pod: its own memory, and that of its copies of the model. Takes the chart, a size and the number of copies. */}}
{{- define "searchlight.podMemory" -}}
{{- $models := mul (include "searchlight.modelMiB" (index . 0)) (index . 2) -}}
{{ if $models }}{{ add (include "searchlight.mebibytes" (index . 1)) $models }}m{{ else }}{{ index . 1 }}{{ end }}
{{- end -}}

{{/* The copies of results, offsets and transactions. */}}
{{- define "searchlight.resultReplicas" -}}
{{- $kafka := .Values.kafka -}}
{{ $kafka.cluster.create | ternary (min $kafka.topics.replicas $kafka.cluster.brokers) (int $kafka.topics.replicas) }}
{{- end -}}

{{/* Of so many copies, those that must have a record: writing goes on while one broker is down. */}}
{{- define "searchlight.inSync" -}}
{{ max 1 (sub . 1) }}
{{- end -}}

{{/*
What a beam's partition may hold: its retention, a segment that is being filled and one that awaits deletion, of 60 s
each, and a quarter more. Past this the oldest blocks go, so that a producer that is too fast cannot fill a disk.
*/}}
{{- define "searchlight.partitionBytes" -}}
{{- $beams := .Values.beams -}}
{{ mulf $beams.megabytesPerSecond 1e6 (add $beams.retentionSeconds 120) 1.25 | ceil | int64 }}
{{- end -}}

{{/* A broker's partitions, each with 1 GiB for the segment by which it may overshoot, and 20 GiB for the other topics. */}}
{{- define "searchlight.brokerDisk" -}}
{{- $cluster := .Values.kafka.cluster -}}
{{- $partitions := divf (mul .Values.beams.count .Values.beams.replicas) $cluster.brokers | ceil -}}
{{- $partitionGiB := divf (include "searchlight.partitionBytes" .) 1073741824 | addf 1 -}}
{{ $cluster.diskSize | default (printf "%dGi" (mulf $partitions $partitionGiB | addf 20 | ceil | int64)) }}
{{- end -}}

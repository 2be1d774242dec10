{{- $name := include "searchlight.name" . -}}
{{- $options := include "searchlight.flinkConfiguration" . | fromYaml -}}
{{- range $key, $value := .Values.job.flinkConfiguration }}{{ $_ := set $options $key $value }}{{ end -}}
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: {{ $name }}
  labels: {{- include "searchlight.labels" . | nindent 4 }}
spec:
  image: "{{ .Values.image.repository }}:{{ .Values.image.tag | default .Chart.AppVersion }}"
  imagePullPolicy: {{ .Values.image.pullPolicy }}
  flinkVersion: v2_2
  serviceAccount: {{ .Values.job.serviceAccount | default $name | quote }}
  flinkConfiguration:
    {{- range $key, $value := $options }}
    {{- /* Helm would print a large number with an exponent, which Flink refuses. */}}
    {{ $key }}: {{ kindIs "string" $value | ternary $value (toJson $value) | quote }}
    {{- end }}
  job:
    jarURI: local:///opt/searchlight/searchlight-job.jar
    entryClass: searchlight.job.SearchJob
    args:
      - --kafka
      - {{ include "searchlight.kafkaServers" . | quote }}
      - --topic-prefix
      - {{ quote .Values.kafka.topicPrefix }}
      - --beams
      - {{ toJson .Values.beams.count | quote }}
      - --retention-s
      - {{ toJson .Values.beams.retentionSeconds | quote }}
      {{- if .Values.kafka.topics.create }}
      {{- /* Were the job quicker than Strimzi, beams would get the broker's default number of replicas. */}}
      - --create-topics
      - "off"
      {{- end }}
      - --config
      - /etc/searchlight/settings.yaml
      {{- if .Values.kafka.clientSecret }}
      - --kafka-config
      - /etc/searchlight-kafka/client.properties
      {{- end }}
    parallelism: {{ include "searchlight.parallelism" . }}
    state: {{ .Values.job.state }}
    upgradeMode: {{ .Values.job.upgradeMode }}
  podTemplate: {{- include "searchlight.pod" . | nindent 4 }}
  jobManager:
    replicas: {{ .Values.jobManager.replicas }}
    resource:
      cpu: {{ .Values.jobManager.cpu }}
      memory: {{ include "searchlight.podMemory" (list . .Values.jobManager.memory 1) }}
  taskManager:
    resource:
      cpu: {{ .Values.taskManager.cpu }}
      memory: {{ include "searchlight.podMemory" (list . .Values.taskManager.memory .Values.taskManager.slots) }}
    podTemplate:
      spec:
        nodeSelector: {{ toJson .Values.taskManager.nodeSelector }}
        tolerations: {{ toJson .Values.taskManager.tolerations }}

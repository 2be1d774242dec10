{{- $readers := .Values.readers | default dict }}
{{- if $readers.enabled }}
{{- if not $readers.nodeSelector }}
{{- fail "set readers.nodeSelector to the labels of the beamformer's hosts; a reader shares its host's IPC" }}
{{- end -}}
apiVersion: apps/v1
kind: DaemonSet
metadata:
  name: {{ include "searchlight.name" . }}-reader
  labels: {{- include "searchlight.labels" . | nindent 4 }}
spec:
  selector:
    matchLabels:
      app.kubernetes.io/instance: {{ .Release.Name | quote }}
      app.kubernetes.io/component: reader
  template:
    metadata:
      labels:
        app.kubernetes.io/component: reader
        {{- include "searchlight.labels" . | nindent 8 }}
    spec:
      hostIPC: true
      automountServiceAccountToken: false
      nodeSelector: {{ toJson $readers.nodeSelector }}
      tolerations: {{ toJson $readers.tolerations }}
      securityContext:
        runAsNonRoot: true
        runAsUser: {{ toJson $readers.user }}
        runAsGroup: {{ toJson $readers.group }}
      {{- with .Values.image.pullSecrets }}
      imagePullSecrets:
        {{- range . }}
        - name: {{ quote . }}
        {{- end }}
      {{- end }}
      containers:
        - name: reader
          image: "{{ .Values.image.repository }}:{{ .Values.image.tag | default .Chart.AppVersion }}"
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          command: [/opt/searchlight/bin/searchlight]
          args:
            - replay
            - {{ quote $readers.ring }}
            - --wait
            - --kafka
            - {{ include "searchlight.kafkaServers" . | quote }}
            - --topic-prefix
            - {{ quote .Values.kafka.topicPrefix }}
            {{- if .Values.kafka.clientSecret }}
            - --kafka-config
            - /etc/searchlight-kafka/client.properties
            {{- end }}
            {{- range $readers.flags }}
            - {{ kindIs "string" . | ternary . (toJson .) | quote }}
            {{- end }}
          env:
            # The user may have no home, in which JNA would unpack its library.
            - name: JAVA_OPTS
              value: -XX:MaxRAMPercentage=60 -Djna.tmpdir=/tmp
          resources:
            requests:
              cpu: {{ quote $readers.cpu }}
              memory: {{ $readers.memory }}
            limits:
              memory: {{ $readers.memory }}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
          {{- with .Values.kafka.clientSecret }}
          volumeMounts:
            - name: kafka-client
              mountPath: /etc/searchlight-kafka
              readOnly: true
      volumes:
        - name: kafka-client
          secret:
            secretName: {{ quote . }}
          {{- end }}
{{- end }}

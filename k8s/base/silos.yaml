# The autoscaler owns the number of replicas.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: silo
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: geomfpop, app.kubernetes.io/component: silo }
  strategy:
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  template:
    metadata:
      labels: { app.kubernetes.io/name: geomfpop, app.kubernetes.io/component: silo }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "8080", prometheus.io/path: /metrics }
    spec:
      serviceAccountName: geomfpop
      enableServiceLinks: false
      # --drain, and up to 20 s to leave the cluster.
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/name: geomfpop, app.kubernetes.io/component: silo }
      containers:
        - name: silo
          image: geomfpop:0.2.0
          args: [silo, --listen, $(POD_IP), --port, "11111", --gateway-port, "30000", --http-port, "8080",
            --threads, $(CPU_REQUEST), --memory, $(MEMORY_REQUEST), --drain, "30"]
          env:
            - name: POD_IP
              valueFrom: { fieldRef: { fieldPath: status.podIP } }
            - name: CPU_REQUEST
              valueFrom: { resourceFieldRef: { resource: requests.cpu } }
            - name: MEMORY_REQUEST
              valueFrom: { resourceFieldRef: { resource: requests.memory } }
          envFrom:
            - configMapRef: { name: settings }
            - secretRef: { name: store, optional: true }
          # The requests are the engine's threads and its memory budget. The limits leave room for the runtime, and for the
          # heartbeats of a silo whose threads are all busy.
          resources:
            requests: { cpu: "2", memory: 2Gi }
            limits: { cpu: "3", memory: 4Gi }
          ports:
            - { name: silo, containerPort: 11111 }
            - { name: gateway, containerPort: 30000 }
            - { name: http, containerPort: 8080 }
          startupProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 90
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tls, mountPath: /tls, readOnly: true }
            - { name: scratch, mountPath: /tmp }
      volumes:
        - name: tls
          secret: { secretName: silo-tls, defaultMode: 0440 }
        - name: scratch
          emptyDir: {}

apiVersion: apps/v1
kind: Deployment
metadata:
  name: azurite
spec:
  replicas: 1
  strategy: { type: Recreate }
  selector:
    matchLabels: { app.kubernetes.io/name: azurite }
  template:
    metadata:
      labels: { app.kubernetes.io/name: azurite }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: azurite
          image: mcr.microsoft.com/azure-storage/azurite:3.37.0
          command: [azurite, --blobHost, 0.0.0.0, --tableHost, 0.0.0.0, --location, /data,
            --skipApiVersionCheck, --disableProductStyleUrl, --disableTelemetry, --silent]
          envFrom:
            - secretRef: { name: azurite }
          resources:
            requests: { cpu: 250m, memory: 256Mi }
            limits: { cpu: "2", memory: 2Gi }
          ports:
            - { name: blob, containerPort: 10000 }
            - { name: table, containerPort: 10002 }
          readinessProbe:
            tcpSocket: { port: table }
            periodSeconds: 2
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: /data }
      volumes:
        - name: data
          persistentVolumeClaim: { claimName: azurite }
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: azurite
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: { storage: 10Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: azurite
spec:
  selector: { app.kubernetes.io/name: azurite }
  ports:
    - { name: blob, port: 10000 }
    - { name: table, port: 10002 }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: azurite
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: azurite } }
  policyTypes: [Ingress]
  ingress:
    - from: [{ podSelector: { matchLabels: { app.kubernetes.io/name: geomfpop } } }]
      ports: [{ port: 10000 }, { port: 10002 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: store
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: geomfpop } }
  policyTypes: [Egress]
  egress:
    - to: [{ podSelector: { matchLabels: { app.kubernetes.io/name: azurite } } }]
      ports: [{ port: 10000 }, { port: 10002 }]

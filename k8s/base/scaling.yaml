# Busy silos use all that they request and idle ones next to nothing, so silos are added for as long as units are waiting.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: silo
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: silo }
  minReplicas: 2
  maxReplicas: 16
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 60 }
  behavior:
    scaleDown:
      # A unit that outlasts the drain is computed again, so silos leave one at a time.
      stabilizationWindowSeconds: 300
      policies:
        - { type: Pods, value: 1, periodSeconds: 60 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: silo
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: geomfpop, app.kubernetes.io/component: silo }

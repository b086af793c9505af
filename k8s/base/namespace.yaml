apiVersion: v1
kind: Namespace
metadata:
  name: geomfpop
  labels:
    pod-security.kubernetes.io/enforce: restricted
    pod-security.kubernetes.io/warn: restricted
---
# Silos find each other through the store and never call the API server, so this has no role and no token.
# They notice a dead silo within seconds by themselves, so they need neither a Service nor Orleans' Kubernetes hosting package.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: geomfpop
automountServiceAccountToken: false

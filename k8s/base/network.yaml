# Nothing goes in or out of a pod of this namespace unless a policy allows it. This one allows only DNS.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: closed
spec:
  podSelector: {}
  policyTypes: [Ingress, Egress]
  egress:
    - ports: [{ protocol: UDP, port: 53 }, { protocol: TCP, port: 53 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: silo
spec:
  podSelector: { matchLabels: { app.kubernetes.io/component: silo } }
  policyTypes: [Ingress, Egress]
  ingress:
    - from: [{ podSelector: { matchLabels: { app.kubernetes.io/component: silo } } }]
      ports: [{ port: 11111 }]
    - from: [{ podSelector: { matchLabels: { app.kubernetes.io/component: client } } }]
      ports: [{ port: 30000 }]
    - from: [{ namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: monitoring } } }]
      ports: [{ port: 8080 }]
  egress:
    - to: [{ podSelector: { matchLabels: { app.kubernetes.io/component: silo } } }]
      ports: [{ port: 11111 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: client
spec:
  podSelector: { matchLabels: { app.kubernetes.io/component: client } }
  policyTypes: [Egress]
  egress:
    - to: [{ podSelector: { matchLabels: { app.kubernetes.io/component: silo } } }]
      ports: [{ port: 30000 }]

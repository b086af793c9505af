# S3 has no fixed addresses, and a NetworkPolicy cannot name a host. Change the port if your server has another.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: store
spec:
  podSelector: { matchLabels: { app.kubernetes.io/name: geomfpop } }
  policyTypes: [Egress]
  egress:
    - ports: [{ port: 443 }]

# An overlay adds the store (GEOMFPOP_STORE in the ConfigMap or the Secret "store"), a way out to it, and the two TLS Secrets.
# Those are "silo-tls" and "client-tls", and each holds tls.crt, tls.key and ca.crt.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: geomfpop

resources:
  - namespace.yaml
  - silos.yaml
  - scaling.yaml
  - network.yaml
  - example-job.yaml

configMapGenerator:
  - name: settings
    literals:
      - GEOMFPOP_CLUSTER=lab
      - GEOMFPOP_CERTIFICATE=/tls/tls.crt
      - GEOMFPOP_KEY=/tls/tls.key
      - GEOMFPOP_CA=/tls/ca.crt

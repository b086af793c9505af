# Small silos and Azurite, for kind or minikube. Run `deploy/make-secrets.sh k8s/overlays/development/secrets` first.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: geomfpop

resources:
  - ../../base
  - azurite.yaml

secretGenerator:
  - name: silo-tls
    files: [tls.crt=secrets/silo.pem, tls.key=secrets/silo.pem, ca.crt=secrets/ca.pem]
  - name: client-tls
    files: [tls.crt=secrets/client.pem, tls.key=secrets/client.pem, ca.crt=secrets/ca.pem]
  - name: store
    envs: [secrets/store.env]
  - name: azurite
    envs: [secrets/azurite.env]

patches:
  - target: { kind: Deployment, name: silo }
    patch: |
      - op: replace
        path: /spec/template/spec/containers/0/resources
        value:
          requests: { cpu: 500m, memory: 512Mi }
          limits: { cpu: "2", memory: 1Gi }
  - target: { kind: HorizontalPodAutoscaler, name: silo }
    patch: |
      - { op: replace, path: /spec/maxReplicas, value: 3 }

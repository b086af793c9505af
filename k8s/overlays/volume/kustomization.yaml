# A folder on a volume that every pod mounts. Fill in the values marked EDIT here and in volume.yaml, and run
# `deploy/make-secrets.sh k8s/overlays/volume/secrets`.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: geomfpop

resources:
  - ../../base
  - volume.yaml

images:
  - name: geomfpop
    newName: registry.example/geomfpop # EDIT: where you pushed the image

configMapGenerator:
  - name: settings
    behavior: merge
    literals:
      - GEOMFPOP_STORE=/store

secretGenerator:
  - name: silo-tls
    files: [tls.crt=secrets/silo.pem, tls.key=secrets/silo.pem, ca.crt=secrets/ca.pem]
  - name: client-tls
    files: [tls.crt=secrets/client.pem, tls.key=secrets/client.pem, ca.crt=secrets/ca.pem]

# Without the change policy, Kubernetes would visit every stored file each time a pod starts.
patches:
  - target: { kind: Deployment, name: silo }
    patch: |
      - { op: add, path: /spec/template/spec/securityContext/fsGroupChangePolicy, value: OnRootMismatch }
      - { op: add, path: /spec/template/spec/containers/0/volumeMounts/-, value: { name: store, mountPath: /store } }
      - { op: add, path: /spec/template/spec/volumes/-, value: { name: store, persistentVolumeClaim: { claimName: store } } }
      - { op: add, path: /spec/template/spec/containers/0/volumeMounts/-, value: { name: data, mountPath: /data } }
      - { op: add, path: /spec/template/spec/volumes/-, value: { name: data, persistentVolumeClaim: { claimName: data } } }
      - { op: add, path: /spec/template/spec/containers/0/args/-, value: --allow-folder }
      - { op: add, path: /spec/template/spec/containers/0/args/-, value: /data }
  - target: { kind: CronJob, name: example }
    patch: |
      - op: add
        path: /spec/jobTemplate/spec/template/spec/securityContext/fsGroupChangePolicy
        value: OnRootMismatch
      - op: add
        path: /spec/jobTemplate/spec/template/spec/containers/0/volumeMounts/-
        value: { name: store, mountPath: /store }
      - op: add
        path: /spec/jobTemplate/spec/template/spec/volumes/-
        value: { name: store, persistentVolumeClaim: { claimName: store } }

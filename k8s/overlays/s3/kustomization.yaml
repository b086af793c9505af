# A bucket of S3, or of a server that speaks its protocol. Fill in the values marked EDIT, and run
# `deploy/make-secrets.sh k8s/overlays/s3/secrets`. Put AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY in a Secret named "store".
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: geomfpop

resources:
  - ../../base
  - network.yaml

images:
  - name: geomfpop
    newName: registry.example/geomfpop # EDIT: where you pushed the image

configMapGenerator:
  - name: settings
    behavior: merge
    literals:
      - GEOMFPOP_STORE=s3://bucket/geomfpop # EDIT
      - AWS_REGION=us-east-1 # EDIT, and for a server other than AWS's add AWS_ENDPOINT_URL
      - AWS_EC2_METADATA_DISABLED=true

secretGenerator:
  - name: silo-tls
    files: [tls.crt=secrets/silo.pem, tls.key=secrets/silo.pem, ca.crt=secrets/ca.pem]
  - name: client-tls
    files: [tls.crt=secrets/client.pem, tls.key=secrets/client.pem, ca.crt=secrets/ca.pem]

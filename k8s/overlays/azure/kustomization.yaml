# AKS with workload identity, on the account that deploy/azure.bicep makes. There is no storage key.
# Fill in the three values marked EDIT, and run `deploy/make-secrets.sh k8s/overlays/azure/secrets`.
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
      - GEOMFPOP_STORE=https://account.blob.example # EDIT: the template's output "store"
      - AZURE_TOKEN_CREDENTIALS=WorkloadIdentityCredential

# With cert-manager, leave these out and let two Certificates write Secrets of the same names. The keys are the same.
secretGenerator:
  - name: silo-tls
    files: [tls.crt=secrets/silo.pem, tls.key=secrets/silo.pem, ca.crt=secrets/ca.pem]
  - name: client-tls
    files: [tls.crt=secrets/client.pem, tls.key=secrets/client.pem, ca.crt=secrets/ca.pem]

labels:
  - pairs: { azure.workload.identity/use: "true" }
    includeTemplates: true

patches:
  - patch: |
      apiVersion: v1
      kind: ServiceAccount
      metadata:
        name: geomfpop
        annotations:
          azure.workload.identity/client-id: 00000000-0000-0000-0000-000000000000 # EDIT: the template's output "clientId"

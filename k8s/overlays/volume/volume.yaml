apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: store
spec:
  accessModes: [ReadWriteMany]
  storageClassName: shared # EDIT: a class that many nodes can mount and that has hard links, such as NFS or CephFS
  resources:
    requests: { storage: 100Gi }
---
# Files arrive here, and schedules write their outputs here. To add a schedule:
#   kubectl --namespace geomfpop exec deployment/silo -- \
#     /app/geomfpop schedule add nightly /data/nightly.yaml --cron '30 2 * * *' --live --keep 30
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: data
spec:
  accessModes: [ReadWriteMany]
  storageClassName: shared # EDIT
  resources:
    requests: { storage: 100Gi }

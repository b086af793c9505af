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
# Files arrive here, and schedules write their outputs here.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: data
spec:
  accessModes: [ReadWriteMany]
  storageClassName: shared # EDIT
  resources:
    requests: { storage: 100Gi }

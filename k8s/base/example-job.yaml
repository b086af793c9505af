# A template for Jobs that submit work. It is a suspended CronJob, so that it gets the overlay's image, store and identity,
# and applying the overlay runs nothing: kubectl --namespace geomfpop create job first --from cronjob/example
apiVersion: batch/v1
kind: CronJob
metadata:
  name: example
spec:
  suspend: true
  schedule: "@yearly"
  jobTemplate:
    spec:
      # A pod that is tried again finds the job that the last one submitted, and waits for that.
      backoffLimit: 3
      # Bad usage and bad inputs would only fail again.
      podFailurePolicy:
        rules:
          - action: FailJob
            onExitCodes: { operator: In, values: [2, 3] }
      ttlSecondsAfterFinished: 86400
      template:
        metadata:
          labels: { app.kubernetes.io/name: geomfpop, app.kubernetes.io/component: client }
        spec:
          serviceAccountName: geomfpop
          enableServiceLinks: false
          restartPolicy: Never
          securityContext:
            runAsNonRoot: true
            fsGroup: 1654
            seccompProfile: { type: RuntimeDefault }
          containers:
            - name: submit
              image: geomfpop:0.2.0
              args: [submit, /app/samples/cohort, --preset, copy-number, --summary]
              envFrom:
                - configMapRef: { name: settings }
                - secretRef: { name: store, optional: true }
              resources:
                requests: { cpu: 250m, memory: 256Mi }
                limits: { cpu: "1", memory: 1Gi }
              securityContext:
                allowPrivilegeEscalation: false
                readOnlyRootFilesystem: true
                capabilities: { drop: [ALL] }
              volumeMounts:
                - { name: tls, mountPath: /tls, readOnly: true }
                - { name: scratch, mountPath: /tmp }
          volumes:
            - name: tls
              secret: { secretName: client-tls, defaultMode: 0440 }
            - name: scratch
              emptyDir: {}

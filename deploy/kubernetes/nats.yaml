apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: nats
spec:
  serviceName: nats
  selector:
    matchLabels: { app.kubernetes.io/component: nats }
  template:
    metadata:
      labels: { app.kubernetes.io/component: nats }
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: nats
          image: nats:2.10-alpine
          command: [nats-server, --config, /etc/bgpls/nats.conf]
          env:
            - name: NATS_PASSWORD
              valueFrom:
                secretKeyRef: { name: bgpls, key: NATS_PASSWORD }
            - name: NATS_SUBSCRIBER_PASSWORD
              valueFrom:
                secretKeyRef: { name: bgpls, key: NATS_SUBSCRIBER_PASSWORD }
          readinessProbe:
            httpGet: { path: /healthz, port: 8222 }
          volumeMounts:
            - { name: data, mountPath: /data }
            - { name: config, mountPath: /etc/bgpls }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
      volumes:
        - name: config
          configMap: { name: nats }
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 4Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: nats
spec:
  selector: { app.kubernetes.io/component: nats }
  ports:
    - { name: nats, port: 4222 }

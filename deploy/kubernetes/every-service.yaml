# A patch: what the Deployments of the services have in common.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: every-service
spec:
  template:
    metadata:
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "9464" }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: bgpls
          image: bgpls
          env:
            - name: NATS_PASSWORD
              valueFrom:
                secretKeyRef: { name: bgpls, key: NATS_PASSWORD }
            - name: REDIS_PASSWORD
              valueFrom:
                secretKeyRef: { name: bgpls, key: REDIS_PASSWORD }
            - name: BGPLS_NATS
              value: nats://bgpls:$(NATS_PASSWORD)@nats:4222
            - name: BGPLS_REDIS
              value: redis://:$(REDIS_PASSWORD)@redis:6379
          ports:
            - { name: health, containerPort: 9464 }
          # Liveness does not depend on NATS or Redis: a restart would drop BGP sessions that outlive their outage.
          livenessProbe:
            httpGet: { path: /healthz, port: health }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: health }
            periodSeconds: 5
            timeoutSeconds: 4
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }

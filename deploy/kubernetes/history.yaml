apiVersion: apps/v1
kind: Deployment
metadata:
  name: history
spec:
  # One writes, and the other takes over if it is lost.
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/component: history }
  template:
    metadata:
      labels: { app.kubernetes.io/component: history }
    spec:
      containers:
        - name: bgpls
          args: [history]
          env:
            - name: BGPLS_WEBHOOK
              valueFrom:
                secretKeyRef: { name: bgpls, key: BGPLS_WEBHOOK, optional: true }
            - name: BGPLS_WEBHOOK_KEY
              valueFrom:
                secretKeyRef: { name: bgpls, key: BGPLS_WEBHOOK_KEY, optional: true }
          resources:
            requests: { cpu: 100m, memory: 256Mi }

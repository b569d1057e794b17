apiVersion: apps/v1
kind: Deployment
metadata:
  name: rib
spec:
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/component: rib }
  template:
    metadata:
      labels: { app.kubernetes.io/component: rib }
    spec:
      containers:
        - name: bgpls
          args: [rib]
          resources:
            requests: { cpu: 250m, memory: 256Mi }

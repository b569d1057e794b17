apiVersion: apps/v1
kind: Deployment
metadata:
  name: session
spec:
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/component: session }
  template:
    metadata:
      labels: { app.kubernetes.io/component: session }
    spec:
      containers:
        - name: bgpls
          args: [session]
          resources:
            requests: { cpu: 250m, memory: 256Mi }
---
apiVersion: v1
kind: Service
metadata:
  name: session
spec:
  type: LoadBalancer
  # A neighbour is known by its source address, which the default policy would replace.
  externalTrafficPolicy: Local
  # Routers must still get through while NATS or Redis is away.
  publishNotReadyAddresses: true
  selector: { app.kubernetes.io/component: session }
  ports:
    - { name: bgp, port: 179, targetPort: 1790 }

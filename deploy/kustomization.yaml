# It needs a Secret named bgpls, and the image in your registry: see docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: bgpls

labels:
  - pairs: { app.kubernetes.io/name: bgpls }
    includeSelectors: true

resources:
  - kubernetes/nats.yaml
  - kubernetes/redis.yaml
  - kubernetes/session.yaml
  - kubernetes/rib.yaml
  - kubernetes/gateway.yaml
  - kubernetes/history.yaml

patches:
  - path: kubernetes/every-service.yaml
    target: { kind: Deployment }

configMapGenerator:
  - name: nats
    files: [nats/nats.conf, nats/users.conf]

images:
  - name: bgpls
    newTag: 0.1.0

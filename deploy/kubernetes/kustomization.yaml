# Needs KEDA, and the secret slotplan-passwords. docs/deployment.md has the commands.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: slotplan
resources:
  - ../nats
  - nats.yaml
  - streams.yaml
  - worker.yaml
  - scaling.yaml
  - web.yaml
  - network.yaml
configMapGenerator:
  - name: slotplan
    literals:
      - SLOTPLAN_NATS=nats://nats-0.nats:4222,nats://nats-1.nats:4222,nats://nats-2.nats:4222
images:
  - name: slotplan
    newName: registry.example.com/slotplan
    newTag: latest

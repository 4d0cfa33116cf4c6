# Clients show a password. The route port is for the nodes alone, and the monitoring port, which asks for none, for KEDA.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: nats
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: nats}
  policyTypes: [Ingress]
  ingress:
    - ports: [{port: client}]
    - ports: [{port: route}]
      from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: nats}
    - ports: [{port: monitor}]
      from:
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: keda}

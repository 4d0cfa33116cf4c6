apiVersion: 1
providers:
  - name: slotplan
    type: file
    options: {path: /etc/grafana/dashboards}

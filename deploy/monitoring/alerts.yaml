# docs/operations.md says what each alert means and what to do. The rules assume one fleet for each Prometheus.
groups:
  - name: slotplan
    rules:
      - alert: SlotplanNoWorkerReady
        expr: absent(slotplan_ready == 1)
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: No worker is ready, so nothing is being planned.

      - alert: SlotplanWorkerNotReady
        expr: slotplan_ready == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Worker {{ $labels.instance }} cannot reach the streams.

      - alert: SlotplanInputWaiting
        expr: max(slotplan_oldest_waiting_seconds) > 60
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: An input has waited over a minute for its result.

      - alert: SlotplanSlowResults
        expr: histogram_quantile(0.99, sum by (le) (rate(slotplan_input_to_result_seconds_bucket[5m]))) > 5
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Over 1% of inputs wait more than 5 s for their result.

      - alert: SlotplanStreamFilling
        expr: max by (stream) (slotplan_stream_bytes) / max by (stream) (slotplan_stream_max_bytes > 0) > 0.8
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Stream {{ $labels.stream }} is over 80% full.

      # A full results stream shows in the workers' retries. A full input stream refuses only publishers, so its size must tell.
      - alert: SlotplanStreamFull
        expr: >-
          max by (stream) (slotplan_stream_bytes) / max by (stream) (slotplan_stream_max_bytes > 0) > 0.99
          or on () sum(increase(slotplan_retries_total{cause="stream_full"}[5m])) > 0
        labels: {severity: critical}
        annotations:
          summary: A stream is full and refuses writes.

      # A read that lags behind its delivery is retried in normal running.
      - alert: SlotplanRetrying
        expr: sum by (cause) (rate(slotplan_retries_total{cause!~"lagging|stream_full"}[2m])) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Workers keep retrying: {{ $labels.cause }}."

      - alert: SlotplanManyRejected
        expr: >-
          sum(increase(slotplan_results_total{status="rejected"}[15m])) > 10
          and sum(rate(slotplan_results_total{status="rejected"}[15m])) / sum(rate(slotplan_results_total[15m])) > 0.1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Over a tenth of the results are rejections.

      - alert: SlotplanAnomaly
        expr: sum by (kind) (increase(slotplan_anomalies_total[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "A worker met what should not happen: {{ $labels.kind }}."

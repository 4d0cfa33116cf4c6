rule_files: [alerts.yaml]

tests:
  - name: a healthy fleet raises nothing
    interval: 1m
    input_series:
      - {series: 'slotplan_ready{instance="a"}', values: 1x30}
      - {series: slotplan_oldest_waiting_seconds, values: 2x30}
      - {series: 'slotplan_input_to_result_seconds_bucket{le="1"}', values: 0+100x30}
      - {series: 'slotplan_input_to_result_seconds_bucket{le="+Inf"}', values: 0+100x30}
      - {series: 'slotplan_stream_bytes{stream="LIMITED"}', values: 50x30}
      - {series: 'slotplan_stream_max_bytes{stream="LIMITED"}', values: 100x30}
      - {series: 'slotplan_stream_bytes{stream="UNLIMITED"}', values: 50x30}
      - {series: 'slotplan_stream_max_bytes{stream="UNLIMITED"}', values: 0x30}
      - {series: 'slotplan_retries_total{cause="lagging"}', values: 0+50x30}
      - {series: 'slotplan_retries_total{cause="unavailable"}', values: 0x22 9x8} # one election
      - {series: 'slotplan_results_total{status="planned"}', values: 0+100x30}
      - {series: 'slotplan_results_total{status="rejected"}', values: 0+2x30}
      - {series: 'slotplan_anomalies_total{kind="poison"}', values: 3x30}
    promql_expr_test:
      - {expr: 'ALERTS{alertstate="firing"}', eval_time: 29m, exp_samples: []}

  - name: one worker down, then both, then gone
    interval: 1m
    input_series:
      - {series: 'slotplan_ready{instance="a"}', values: 0x14 stale}
      - {series: 'slotplan_ready{instance="b"}', values: 1x9 0x4 stale}
    alert_rule_test:
      - alertname: SlotplanWorkerNotReady
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations: {summary: Worker a cannot reach the streams.}
      - {alertname: SlotplanNoWorkerReady, eval_time: 6m, exp_alerts: []}
      - alertname: SlotplanNoWorkerReady
        eval_time: 12m
        exp_alerts: &nobody
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "No worker is ready, so nothing is being planned."}
      - {alertname: SlotplanNoWorkerReady, eval_time: 25m, exp_alerts: *nobody}

  - name: inputs wait
    interval: 1m
    input_series:
      - {series: slotplan_oldest_waiting_seconds, values: 0+60x20}
      - {series: 'slotplan_input_to_result_seconds_bucket{le="5"}', values: 0+90x20}
      - {series: 'slotplan_input_to_result_seconds_bucket{le="10"}', values: 0+100x20}
      - {series: 'slotplan_input_to_result_seconds_bucket{le="+Inf"}', values: 0+100x20}
    alert_rule_test:
      - alertname: SlotplanInputWaiting
        eval_time: 4m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: An input has waited over a minute for its result.}
      - alertname: SlotplanSlowResults
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: Over 1% of inputs wait more than 5 s for their result.}

  - name: the input stream fills
    interval: 1m
    input_series:
      - {series: 'slotplan_stream_bytes{stream="SLOTPLAN_INPUTS"}', values: 85x9 100x5}
      - {series: 'slotplan_stream_max_bytes{stream="SLOTPLAN_INPUTS"}', values: 100x15}
    alert_rule_test:
      - alertname: SlotplanStreamFilling
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: warning, stream: SLOTPLAN_INPUTS}
            exp_annotations: {summary: Stream SLOTPLAN_INPUTS is over 80% full.}
      - {alertname: SlotplanStreamFull, eval_time: 8m, exp_alerts: []}
      - alertname: SlotplanStreamFull
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: critical, stream: SLOTPLAN_INPUTS}
            exp_annotations: {summary: A stream is full and refuses writes.}

  - name: workers retry
    interval: 1m
    input_series:
      - {series: 'slotplan_retries_total{cause="stream_full"}', values: 0+5x10}
      - {series: 'slotplan_retries_total{cause="unavailable"}', values: 0+5x10}
    alert_rule_test:
      - alertname: SlotplanStreamFull
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: A stream is full and refuses writes.}
      - alertname: SlotplanRetrying
        eval_time: 9m
        exp_alerts:
          - exp_labels: {severity: warning, cause: unavailable}
            exp_annotations: {summary: "Workers keep retrying: unavailable."}

  - name: bad inputs
    interval: 1m
    input_series:
      - {series: 'slotplan_results_total{status="planned"}', values: 0+10x20}
      - {series: 'slotplan_results_total{status="rejected"}', values: 0+5x20}
      - {series: 'slotplan_anomalies_total{kind="poison"}', values: 0x10 1x10}
    alert_rule_test:
      - alertname: SlotplanManyRejected
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: Over a tenth of the results are rejections.}
      - alertname: SlotplanAnomaly
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, kind: poison}
            exp_annotations: {summary: "A worker met what should not happen: poison."}

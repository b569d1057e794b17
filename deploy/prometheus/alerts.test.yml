# promtool test rules deploy/prometheus/alerts.test.yml
rule_files: [alerts.yml]

tests:
  - name: a peer is down only when no instance has a session with it
    interval: 1m
    input_series:
      - { series: 'bgpls_peer_established{instance="a",speaker="s",peer="10.0.0.1"}', values: 0x10 }
      - { series: 'bgpls_peer_established{instance="b",speaker="s",peer="10.0.0.1"}', values: 1x10 }
      - { series: 'bgpls_peer_established{instance="a",speaker="s",peer="10.0.0.2"}', values: 0x10 }
    alert_rule_test:
      - eval_time: 6m
        alertname: BgplsPeerDown
        exp_alerts:
          - exp_labels: { severity: warning, speaker: s, peer: 10.0.0.2 }
            exp_annotations: { summary: No BGP session with 10.0.0.2 }

  - name: a table that vanishes has shrunk, and one that moves to another instance has not
    interval: 1m
    input_series:
      - { series: 'bgpls_rib_routes{instance="a",speaker="gone"}', values: 100x20 stale }
      - { series: 'bgpls_rib_routes{instance="a",speaker="moved"}', values: 100x20 stale }
      - { series: 'bgpls_rib_routes{instance="b",speaker="moved"}', values: _x21 100x10 }
    alert_rule_test:
      - eval_time: 25m
        alertname: BgplsTopologyShrank
        exp_alerts:
          - exp_labels: { severity: critical, speaker: gone }
            exp_annotations: { summary: gone has lost over half of its routes }

  - name: a service with no instance is named
    interval: 1m
    input_series:
      - { series: 'bgpls_ready{service="session"}', values: 1x5 }
      - { series: 'bgpls_ready{service="gateway"}', values: 1x5 }
    alert_rule_test:
      - eval_time: 2m
        alertname: BgplsServiceMissing
        exp_alerts:
          - exp_labels: { severity: critical, service: rib }
            exp_annotations: { summary: No rib instance is running }

  - name: each failing check is named once, also in a service that stays ready
    interval: 1m
    input_series:
      - {
          series: 'bgpls_problem{instance="a",service="gateway",check="redis-settings",severity="warning"}',
          values: 1x5,
        }
      - {
          series: 'bgpls_problem{instance="a",service="gateway",check="redis-memory",severity="warning"}',
          values: 1x5,
        }
      - {
          series: 'bgpls_problem{instance="b",service="rib",check="redis-memory",severity="error"}',
          values: 1x5,
        }
      - { series: 'bgpls_problem{instance="c",service="session",check="nats",severity="error"}', values: 1x5 }
      - { series: 'bgpls_session_lag_seconds{instance="c"}', values: 0+60x5 }
      - { series: 'bgpls_session_lag_seconds{instance="d"}', values: 1x5 }
    alert_rule_test:
      - eval_time: 3m
        alertname: BgplsCheckFails
        exp_alerts:
          - exp_labels: { severity: warning, instance: a, service: gateway, check: redis-settings }
            exp_annotations: { summary: gateway on a fails its check redis-settings; its /readyz says why }
          - exp_labels: { severity: warning, instance: c, service: session, check: nats }
            exp_annotations: { summary: session on c fails its check nats; its /readyz says why }
      - eval_time: 3m
        alertname: BgplsRedisFull
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: "Redis is at its maxmemory, so new routes are held back" }
      - eval_time: 3m
        alertname: BgplsOutOfDate
        exp_alerts:
          - exp_labels: { severity: critical, instance: c }
            exp_annotations:
              { summary: Changes from the peers of c are not reaching the Loc-RIB; see bgpls status }

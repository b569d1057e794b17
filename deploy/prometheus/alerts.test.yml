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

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

  - interval: 1m
    input_series:
      - { series: 'bgpls_history_lag_seconds{role="writer"}', values: 1+60x15 }
      - { series: 'bgpls_alerts_queued{webhook="1"}', values: 0x15 }
      - { series: 'bgpls_alerts_queued{webhook="2"}', values: 3x15 }
      - { series: 'bgpls_link_up{link="a"}', values: 1x15 }
      - { series: 'bgpls_link_up{link="b"}', values: 0x15 }
      - { series: 'bgpls_events_total{kind="link-down"}', values: 0+2x15 }
      - {
          series: 'bgpls_findings{speaker="s",area="L2",check="split-network",severity="error"}',
          values: 1x15,
        }
      - {
          series: 'bgpls_findings{speaker="s",area="L2",check="critical-link",severity="warning"}',
          values: 1x15,
        }
    alert_rule_test:
      - eval_time: 12m
        alertname: BgplsHistoryGap
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              {
                summary: "The history is not being recorded, and no alerts are sent; see bgpls history status",
              }
      - eval_time: 12m
        alertname: BgplsWebhookFails
        exp_alerts:
          - exp_labels: { severity: warning, webhook: "2" }
            exp_annotations: { summary: Webhook 2 takes no alerts; see bgpls alert test }
      - eval_time: 12m
        alertname: BgplsLinkDown
        exp_alerts:
          - exp_labels: { severity: warning, link: b }
            exp_annotations: { summary: Link b is down }
      - eval_time: 12m
        alertname: BgplsLinksUnstable
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              { summary: Links failed over 10 times in 15 minutes; see bgpls changes --unstable }
      - eval_time: 12m
        alertname: BgplsNetworkFault
        exp_alerts:
          - exp_labels: { severity: warning, speaker: s, area: L2, check: split-network }
            exp_annotations: { summary: The check split-network finds an error in L2; see bgpls check }

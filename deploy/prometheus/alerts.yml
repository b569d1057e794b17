groups:
  - name: bgpls
    rules:
      - alert: BgplsServiceMissing
        expr: >-
          absent(bgpls_ready{service="session"}) or absent(bgpls_ready{service="rib"})
          or absent(bgpls_ready{service="gateway"})
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: No {{ $labels.service }} instance is running

      - alert: BgplsNotReady
        expr: bgpls_ready == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.service }} on {{ $labels.instance }} is not ready; its /readyz says why"

      - alert: BgplsRedisFull
        expr: max(bgpls_problem{check="redis-memory"})
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: Redis is at its maxmemory, so new routes are held back

      - alert: BgplsOutOfDate
        expr: bgpls_session_lag_seconds > 4
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: Changes from the peers of {{ $labels.instance }} are not reaching the Loc-RIB; see bgpls status

      - alert: BgplsCheckFails
        # It names the cause, beside BgplsNotReady or in a service that stays ready. The checks left out have other alerts.
        expr: max without (severity) (bgpls_problem{check!~"redis-memory|lag|collector|process"})
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.service }} on {{ $labels.instance }} fails its check {{ $labels.check }}; its /readyz says why"

      - alert: BgplsPeerDown
        # Each session instance reports every neighbour, and one session is enough.
        expr: max by (speaker, peer) (bgpls_peer_established) == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: No BGP session with {{ $labels.peer }}

      - alert: BgplsPeerFlapping
        expr: sum by (speaker, peer) (increase(bgpls_peer_sessions_total[15m])) > 3
        labels: { severity: warning }
        annotations:
          summary: The session with {{ $labels.peer }} keeps coming up anew

      - alert: BgplsMalformedUpdates
        expr: sum by (speaker, peer, code) (increase(bgpls_peer_faults_total[15m])) > 0
        labels: { severity: info }
        annotations:
          summary: "{{ $labels.peer }} sends faulty UPDATEs ({{ $labels.code }})"

      - alert: BgplsTopologyShrank
        # A speaker whose last route has gone has no series left.
        expr: >-
          sum by (speaker) (bgpls_rib_routes offset 15m) > 0
          unless sum by (speaker) (bgpls_rib_routes) >= sum by (speaker) (bgpls_rib_routes offset 15m) / 2
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.speaker }} has lost over half of its routes"

      - alert: BgplsStaleRoutes
        expr: sum by (speaker) (bgpls_rib_stale_paths) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.speaker }} has held stale routes for 10 minutes"

      - alert: BgplsRibBehind
        expr: min_over_time(bgpls_rib_bus_lag_messages[5m]) > 100
        labels: { severity: warning }
        annotations:
          summary: The RIB service on {{ $labels.instance }} cannot keep up; add instances

      - alert: BgplsChangesSlow
        expr: histogram_quantile(0.99, sum by (le) (rate(bgpls_rib_latency_seconds_bucket[5m]))) > 1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Changes take over a second to reach subscribers

      - alert: BgplsGatewayErrors
        expr: >-
          sum(rate(bgpls_http_requests_total{status=~"5.."}[5m])) / sum(rate(bgpls_http_requests_total[5m])) > 0.05
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Over 5% of HTTP requests fail

  - name: bgpls-network
    rules:
      - alert: BgplsHistoryGap
        expr: min(bgpls_history_lag_seconds) > 60 or (count(bgpls_ready{service="history"}) unless count(bgpls_history_lag_seconds))
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: The history is not being recorded, and no alerts are sent; see bgpls history status

      - alert: BgplsWebhookFails
        expr: bgpls_alerts_queued > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Webhook {{ $labels.webhook }} takes no alerts; see bgpls alert test

      # It needs --link-metrics.
      - alert: BgplsLinkDown
        expr: bgpls_link_up == 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: Link {{ $labels.link }} is down

      - alert: BgplsLinksUnstable
        expr: sum(increase(bgpls_events_total{kind="link-down"}[15m])) > 10
        labels: { severity: warning }
        annotations:
          summary: Links failed over 10 times in 15 minutes; see bgpls changes --unstable

      - alert: BgplsNetworkFault
        expr: sum by (speaker, area, check) (bgpls_findings{severity="error"}) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: The check {{ $labels.check }} finds an error in {{ $labels.area }}; see bgpls check

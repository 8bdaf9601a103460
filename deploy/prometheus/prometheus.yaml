# For the Compose file. The rules and the dashboard expect jobs whose names start with `tollgate`.
global:
  scrape_interval: 15s
  evaluation_interval: 15s
rule_files: [rules.yaml]
scrape_configs:
  - job_name: tollgate-gateway
    static_configs:
      - targets: ["gateway-1:9464", "gateway-2:9464"]
  - job_name: tollgate-admin
    static_configs:
      - targets: ["admin:9464"]

global:
  scrape_interval: 5s
scrape_configs:
  # Compose gives the service's name an address for each silo.
  - job_name: dse
    dns_sd_configs:
      - {names: [silo], type: A, port: 9464, refresh_interval: 10s}

routes:
  - uri: /orders/*
    plugins:
      key-auth: {}
consumers:
  - username: billing
    desc: Invoices für Köln
    plugins:
      key-auth:
        key: sample-billing-5e6f7a8b9c0d
      limit-count:
        count: 100
        time_window: 60
  - id: billing/credentials/second
    plugins:
      key-auth:
        key: sample-billing-0d9c8b7a6f5e
#END

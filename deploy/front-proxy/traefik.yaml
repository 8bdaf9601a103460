# Traefik in front, asking Tollgate about each request: dynamic configuration for the file provider.
# Tollgate needs `listen.forwardAuth: 127.0.0.1:8083` and `trustedProxies: [127.0.0.1]`.
http:
  routers:
    app:
      rule: PathPrefix(`/`)
      middlewares: [tollgate, drop-credentials]
      service: app
  middlewares:
    tollgate:
      forwardAuth:
        address: http://127.0.0.1:8083/check
        # If true, a client's own X-Forwarded-Uri could choose the route that it is judged by.
        trustForwardHeader: false
        # Removes the client's matching headers, then copies Tollgate's.
        authResponseHeadersRegex: (?i)^X[-_]Identity[-_]
        authResponseHeaders: [X-Request-Id]
    drop-credentials:
      headers:
        customRequestHeaders:
          X-API-Key: ""
          # Delete this line if clients send keys only in X-API-Key and the service needs it.
          Authorization: ""
  services:
    app:
      loadBalancer:
        servers:
          - url: http://127.0.0.1:3000

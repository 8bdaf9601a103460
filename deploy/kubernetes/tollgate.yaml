# The image sets the addresses under `listen`.
server:
  # A stopping pod still gets new connections until every node and balancer has heard of it.
  drainDelay: 10s
  drainTimeout: 25s
# Name your ingress here, or address rules will see its address and not the client's.
trustedProxies: []
upstreams:
  api: { url: "http://api.default.svc.cluster.local" }
routes:
  - { name: all, path: /, upstream: api }

# Saved changes apply within a second. The image sets the addresses under `listen`.
upstreams:
  example: { url: "http://example:3000" }
routes:
  - { name: all, path: /, upstream: example }

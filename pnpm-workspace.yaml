packages: [shared, gateway, admin, cli, test]
allowBuilds:
  esbuild: false # its binary comes as an optional dependency

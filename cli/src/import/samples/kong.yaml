_format_version: "3.0"
services:
  - name: orders
    url: http://orders.internal
consumers:
  - username: mobile-app
    custom_id: "4711"
    acls:
      - group: orders
      - group: reports
    keyauth_credentials:
      - key: sample-mobile-90c1e7a2d54b
      - key: 00012345678901234567
    plugins:
      - name: rate-limiting
        config:
          minute: 20
  - username: zoë@example.com
    keyauth_credentials:
      - key: sample-zoe-1b2c3d4e5f607182
    basicauth_credentials:
      - username: zoe
        password: sample-password
  - username: anonymous

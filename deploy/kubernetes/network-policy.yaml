# These take effect only under a network plugin that enforces policies.
# Selecting every Tollgate pod also closes each port that no policy here opens.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: tollgate-metrics }
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: tollgate }
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: monitoring }
      ports: [{ port: 9464 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: tollgate-gateway }
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: tollgate, app.kubernetes.io/component: gateway }
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: 8080 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: tollgate-admin }
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: tollgate, app.kubernetes.io/component: admin }
  policyTypes: [Ingress]
  ingress:
    # One entry, so that the pod and its namespace must both have the label.
    - from:
        - namespaceSelector:
            matchLabels: { tollgate-admin-client: "true" }
          podSelector:
            matchLabels: { tollgate-admin-client: "true" }
      ports: [{ port: 8081 }]

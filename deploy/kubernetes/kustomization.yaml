# Needs the Secret `tollgate`, which docs/operating.md shows how to make.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: tollgate
resources: [gateway.yaml, admin.yaml, network-policy.yaml]
images:
  - { name: tollgate, newName: registry.example.com/tollgate, newTag: 0.1.0 }
configMapGenerator:
  - name: tollgate
    files: [tollgate.yaml]
    # Pods reload a changed config by themselves, with no rollout.
    options: { disableNameSuffixHash: true }

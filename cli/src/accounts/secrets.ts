import type { AccountSecrets } from "@tollgate/admin/accounts/realm";
import { readSecret } from "@tollgate/shared/config/secrets";

export function readAccountSecrets(env: NodeJS.ProcessEnv): AccountSecrets {
  return {
    smtpUrl: readSecret(env, "TOLLGATE_SMTP_URL"),
    operatorSso: readSecret(env, "TOLLGATE_OPERATOR_SSO_SECRET"),
    memberSso: readSecret(env, "TOLLGATE_MEMBER_SSO_SECRET"),
  };
}

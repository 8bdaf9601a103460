/** Refusals of a key that stands for nobody. The gateway sends them; the console explains them. */
import { unauthorized } from "./rules.ts";

export const KEY_UNKNOWN = unauthorized(
  "key_invalid",
  "This API key is not known. Check that it was copied whole, or ask for a new one.",
);
export const KEY_MISTYPED = unauthorized(
  "key_invalid",
  "This API key fails its checksum. Check that it was copied exactly.",
);
export const NEEDS_JWT = unauthorized(
  "token_invalid",
  "This route takes only tokens from the identity provider.",
);

import type { Key as ServerKey } from "../../../src/keys/schema.ts";
import type { Wire } from "../api/wire.ts";

/** `managed` comes from the portal: an operator made or restricted the key. */
export type Key = Wire<ServerKey> & { managed?: boolean };
export type IssuedKey = Key & { key: string };

import type {
  Delivery as ServerDelivery,
  Webhook as ServerWebhook,
} from "../../../src/webhooks/schema.ts";
import type { Wire } from "../api/wire.ts";

export type Webhook = Wire<ServerWebhook>;
export type Delivery = Wire<ServerDelivery>;

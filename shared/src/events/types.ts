export const EVENT_TYPES = [
  "key.created",
  "key.updated",
  "key.rotated",
  "key.revoked",
  "key.deleted",
  "key.expiring",
  "key.expired",
  "tenant.created",
  "tenant.updated",
  "tenant.deleted",
  "tenant.keys_revoked",
  "quota.threshold",
  "credits.low",
  "alert.opened",
  "alert.resolved",
] as const;
export type EventType = (typeof EVENT_TYPES)[number];

export interface WebhookEvent {
  type: EventType | "webhook.test";
  /** Without one, only operators' webhooks hear of it. */
  tenant?: string;
  data: object;
}

/** Every pattern that takes in a type. */
export function patternsFor(type: string): string[] {
  return [type, type.replace(/\..*/, ".*"), "*"];
}

const BY_ACTION = new Map<string, EventType>([
  ...EVENT_TYPES.map((type) => [type, type] as const),
  ["key.disabled", "key.updated"],
  ["key.enabled", "key.updated"],
  ["tenant.suspended", "tenant.updated"],
  ["tenant.resumed", "tenant.updated"],
]);

/** The event that an audit action stands for, if any. */
export function eventTypeOf(action: string): EventType | undefined {
  return BY_ACTION.get(action);
}

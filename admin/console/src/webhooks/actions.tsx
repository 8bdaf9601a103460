import { patch, post, remove } from "../api/client.ts";
import { useCan } from "../shell/session.ts";
import type { Action } from "../ui/actions.tsx";
import { useDialog } from "../ui/dialog.tsx";
import { useConfirm, useQuickAction } from "../ui/form.tsx";
import type { Webhook } from "./types.ts";
import { WebhookForm, WebhookSecret } from "./webhook-form.tsx";

export function useWebhookActions(onDeleted?: () => void): (webhook: Webhook) => Action[] {
  const writable = useCan()("webhooks:write");
  const dialog = useDialog();
  const confirm = useConfirm();
  const act = useQuickAction();
  return (webhook) => {
    if (!writable) return [];
    const path = `/v1/webhooks/${webhook.id}`;
    const active = webhook.status === "active";
    const rotate = (): void =>
      confirm({
        title: "Rotate the signing secret?",
        text: "For one day, deliveries are signed with both the old secret and the new one.",
        label: "Rotate secret",
        run: () => post<{ secret: string }>(`${path}/rotate`),
        onDone: ({ secret }) =>
          dialog.open("Your signing secret", <WebhookSecret secret={secret} />, "lg"),
      });
    const destroy = (): void =>
      confirm({
        title: "Delete this webhook?",
        text: `Nothing more is sent to ${webhook.url}, and its delivery log goes too.`,
        label: "Delete webhook",
        done: "Webhook deleted",
        danger: true,
        run: () => remove(path),
        onDone: onDeleted,
      });
    return [
      {
        label: "Edit",
        run: () => dialog.open("Edit webhook", <WebhookForm existing={webhook} />, "lg"),
      },
      { label: "Rotate secret", run: rotate },
      active && {
        label: "Resend all that failed",
        run: () => act(() => post(`${path}/redeliver`), "Failed deliveries queued"),
      },
      active && {
        label: "Disable",
        run: () => act(() => patch(path, { status: "disabled" }), "Webhook disabled"),
      },
      !active && {
        label: "Enable",
        run: () => act(() => patch(path, { status: "active" }), "Webhook enabled"),
      },
      { label: "Delete", danger: true, run: destroy },
    ];
  };
}

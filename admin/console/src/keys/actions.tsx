import { useNavigate } from "react-router";
import { patch, post, remove } from "../api/client.ts";
import { useCan, useInConsole } from "../shell/session.ts";
import type { Action } from "../ui/actions.tsx";
import { useDialog } from "../ui/dialog.tsx";
import { useConfirm, useQuickAction } from "../ui/form.tsx";
import { KeyForm, RenameKey } from "./key-forms.tsx";
import { RotateKey } from "./secret.tsx";
import type { Key } from "./types.ts";

/** What this person can do to a key. */
export function useKeyActions(onDeleted?: () => void): (key: Key) => Action[] {
  const writable = useCan()("keys:write");
  const inConsole = useInConsole();
  const dialog = useDialog();
  const confirm = useConfirm();
  const act = useQuickAction();
  const navigate = useNavigate();

  return (key) => {
    const { name, status } = key;
    const path = `/v1/keys/${key.id}`;
    const revocable = writable && status !== "revoked";
    const editable = revocable && !key.managed;
    const revoke = (): void =>
      confirm({
        title: `Revoke ${name}?`,
        text: "It stops working at once, and for good. To pause it, disable it instead.",
        ask: inConsole ? "Reason" : undefined,
        label: "Revoke key",
        done: "Key revoked",
        danger: true,
        run: (reason) => post(`${path}/revoke`, { reason: reason || undefined }),
      });
    const destroy = (): void =>
      confirm({
        title: `Delete ${name}?`,
        text: "Its record goes for good. Its usage and audit entries stay.",
        label: "Delete key",
        done: "Key deleted",
        danger: true,
        run: () => remove(path),
        onDone: onDeleted,
      });
    return [
      editable && {
        label: "Edit",
        run: () => dialog.open(`Edit ${name}`, <KeyForm existing={key} />, "lg"),
      },
      revocable &&
        !editable && {
          label: "Rename",
          run: () => dialog.open(`Rename ${name}`, <RenameKey existing={key} />),
        },
      editable &&
        status !== "expired" && {
          label: "Rotate",
          run: () => dialog.open(`Rotate ${name}`, <RotateKey existing={key} />),
        },
      editable &&
        status === "active" && {
          label: "Disable",
          run: () => act(() => patch(path, { status: "disabled" }), "Key disabled"),
        },
      editable &&
        status === "disabled" && {
          label: "Enable",
          run: () => act(() => patch(path, { status: "active" }), "Key enabled"),
        },
      inConsole && { label: "Why was it refused?", run: () => navigate(`/explain?key=${key.id}`) },
      revocable && { label: "Revoke", danger: true, run: revoke },
      writable &&
        inConsole &&
        status === "revoked" && { label: "Delete", danger: true, run: destroy },
    ];
  };
}

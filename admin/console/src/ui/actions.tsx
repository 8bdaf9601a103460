import { ActionIcon, Button, Menu } from "@mantine/core";
import { notifications } from "@mantine/notifications";
import { useMutation } from "@tanstack/react-query";
import { Download, Ellipsis, Plus } from "lucide-react";
import { type ReactNode, useRef } from "react";
import { download } from "../api/client.ts";

/** False stands for an action that this person cannot take, and is left out. */
export type Action = { label: string; run(): void; danger?: boolean } | false;

export function ActionMenu({
  name,
  actions,
  large,
}: {
  name: string;
  actions: Action[];
  large?: boolean;
}): ReactNode {
  const button = useRef<HTMLButtonElement>(null);
  const offered = actions.filter((action) => action !== false);
  if (offered.length === 0) return null;
  return (
    <Menu
      position="bottom-end"
      shadow="md"
      width={210}
      returnFocus={false}
      withInitialFocusPlaceholder={false}
    >
      <Menu.Target>
        <ActionIcon
          ref={button}
          variant={large ? "default" : "subtle"}
          color="gray"
          size={large ? 36 : "md"}
          aria-label={`Actions for ${name}`}
        >
          <Ellipsis size={18} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown onKeyDownCapture={({ key }) => key === "Escape" && button.current?.focus()}>
        {offered.map(({ label, run, danger }) => (
          <Menu.Item
            key={label}
            c={danger ? "var(--mantine-color-error)" : undefined}
            onClick={() => {
              // A dialog gives the focus back to where it was, and this item is about to go.
              button.current?.focus();
              run();
            }}
          >
            {label}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}

export function AddButton({ onClick, children }: { onClick(): void; children: string }): ReactNode {
  return (
    <Button leftSection={<Plus size={16} />} onClick={onClick}>
      {children}
    </Button>
  );
}

export function announce(message: string, color = "teal"): void {
  notifications.show({
    message,
    color,
    withBorder: true,
    closeButtonProps: { "aria-label": "Dismiss" },
  });
}

export function ExportButton({ path, filename }: { path: string; filename: string }): ReactNode {
  const { mutate, isPending } = useMutation({
    mutationFn: () => download(path, filename),
    onError: (error) => announce(error.message, "red"),
  });
  return (
    <Button
      variant="default"
      leftSection={<Download size={16} />}
      loading={isPending}
      onClick={() => mutate()}
    >
      Export CSV
    </Button>
  );
}

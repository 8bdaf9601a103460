import { Button } from "@mantine/core";
import { Monitor } from "lucide-react";
import type { ReactNode } from "react";
import type { SessionInfo } from "../../../src/accounts/contract.ts";
import { post } from "../api/client.ts";
import { useQuickAction } from "../ui/form.tsx";
import { Section } from "../ui/page.tsx";
import { PagedTable } from "../ui/table.tsx";
import { Named, Time } from "../ui/values.tsx";

// In this order, because each browser also claims to be those after it.
const BROWSERS = {
  Edge: /Edg\w*\//,
  Firefox: /Firefox|FxiOS/,
  Chrome: /Chrome|CriOS/,
  Safari: /Safari/,
};
const SYSTEMS = {
  Android: /Android/,
  iOS: /iPhone|iPad/,
  Windows: /Windows/,
  macOS: /Mac OS/,
  Linux: /Linux/,
};

function device(userAgent: string | null): string {
  const found = [BROWSERS, SYSTEMS].map(
    (names) => Object.entries(names).find(([, mark]) => mark.test(userAgent ?? ""))?.[0],
  );
  return found.filter(Boolean).join(" on ") || "Unknown device";
}

export function Sessions(): ReactNode {
  const act = useQuickAction();
  const end = (id?: string): void =>
    act(() => post("/auth/sessions/revoke", { id }), id ? "Session ended" : "Other sessions ended");
  return (
    <Section
      title="Sessions"
      about="Where you are signed in."
      actions={
        <Button variant="default" onClick={() => end()}>
          Sign out everywhere else
        </Button>
      }
    >
      <PagedTable<SessionInfo>
        label="Sessions"
        path="/auth/sessions"
        whole
        empty={{ icon: Monitor, title: "No sessions" }}
        columns={[
          {
            title: "Device",
            cell: (row) => (
              <Named name={device(row.userAgent)} detail={row.current && "This session"} />
            ),
          },
          { title: "Address", from: "sm", cell: (row) => row.address },
          { title: "Signed in", cell: (row) => <Time at={row.createdAt} /> },
          { title: "Expires", from: "sm", cell: (row) => <Time at={row.expiresAt} /> },
        ]}
        menu={{
          name: (row) => device(row.userAgent),
          actions: (row) => [
            !row.current && { label: "End session", danger: true, run: () => end(row.id) },
          ],
        }}
      />
    </Section>
  );
}

import type { ReactNode } from "react";
import { useSession } from "../shell/session.ts";
import { Page } from "../ui/page.tsx";
import { People } from "./people.tsx";

export function OperatorsPage(): ReactNode {
  return (
    <Page title="Operators" about="Who can sign in to this console.">
      <People />
    </Page>
  );
}

export function MembersPage(): ReactNode {
  const { tenant } = useSession();
  return (
    <Page title="Members" about={`Who can manage ${tenant?.name}.`}>
      <People tenant={tenant?.id} />
    </Page>
  );
}

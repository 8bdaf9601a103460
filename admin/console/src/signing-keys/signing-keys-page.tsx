import { Button } from "@mantine/core";
import { FileKey } from "lucide-react";
import type { ReactNode } from "react";
import type { signingKeySchema } from "../../../src/signing-keys/signing-keys.ts";
import { post, remove } from "../api/client.ts";
import type { Answer } from "../api/wire.ts";
import { useCan } from "../shell/session.ts";
import { useConfirm } from "../ui/form.tsx";
import { Page } from "../ui/page.tsx";
import { PagedTable } from "../ui/table.tsx";
import { Status, Time } from "../ui/values.tsx";

const PATH = "/v1/signing-keys";

export function SigningKeysPage(): ReactNode {
  const writable = useCan()("signing-keys:write");
  const confirm = useConfirm();
  const rotate = (): void =>
    confirm({
      title: "Rotate the signing key?",
      text: "A new key is published now and starts signing in 10 minutes. Tokens that are in use stay valid.",
      label: "Rotate",
      done: "New signing key published",
      run: () => post(`${PATH}/rotate`),
    });
  const withdraw = (id: string): void =>
    confirm({
      title: "Withdraw this signing key?",
      text: "Every token that it signed becomes invalid.",
      label: "Withdraw",
      done: "Signing key withdrawn",
      danger: true,
      run: () => remove(`${PATH}/${id}`),
    });
  return (
    <Page
      title="Signing keys"
      about="They sign the identity tokens that upstreams check against /_tollgate/jwks.json."
      actions={writable && <Button onClick={rotate}>Rotate now</Button>}
    >
      <PagedTable<Answer<typeof signingKeySchema>>
        label="Signing keys"
        path={PATH}
        whole
        empty={{ icon: FileKey, title: "No signing key yet" }}
        columns={[
          { title: "Key id", cell: (key) => key.id },
          { title: "Status", cell: (key) => <Status of={key.status} /> },
          { title: "Signs from", from: "sm", cell: (key) => <Time at={key.activatesAt} /> },
          {
            title: "Retires",
            from: "md",
            cell: (key) => <Time at={key.retiresAt} otherwise="After the next rotation" />,
          },
        ]}
        menu={{
          name: (key) => key.id,
          actions: (key) => [
            writable &&
              key.status !== "active" && {
                label: "Withdraw",
                danger: true,
                run: () => withdraw(key.id),
              },
          ],
        }}
      />
    </Page>
  );
}

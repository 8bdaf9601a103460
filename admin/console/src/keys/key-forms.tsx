import {
  Accordion,
  NativeSelect,
  SimpleGrid,
  Stack,
  TagsInput,
  Textarea,
  TextInput,
} from "@mantine/core";
import { useForm } from "@mantine/form";
import { type ReactNode, useState } from "react";
import type { keyPatchSchema, newKeySchema } from "../../../src/keys/schema.ts";
import { patch, post } from "../api/client.ts";
import { useGet } from "../api/queries.ts";
import type { Body } from "../api/wire.ts";
import { useRoutes } from "../explain/routes.ts";
import { toDrafts, toLimit } from "../limits/draft.ts";
import { LimitsEditor } from "../limits/editor.tsx";
import type { Plan } from "../plans/types.ts";
import { useInConsole } from "../shell/session.ts";
import { TenantInput } from "../tenants/tenant-input.tsx";
import { useDialog } from "../ui/dialog.tsx";
import { ExpiryInput, expiryOf, NEVER, UNCHANGED } from "../ui/expiry.tsx";
import { changedOnly, DialogForm } from "../ui/form.tsx";
import { metadataText, parseMetadata } from "../ui/metadata.ts";
import { Loaded } from "../ui/states.tsx";
import { KeySecret } from "./secret.tsx";
import type { IssuedKey, Key } from "./types.ts";

interface Props {
  /** The key to change. Without one, the form makes a key. */
  existing?: Key;
  tenant?: string;
}

function Fields({ existing, tenant, caps }: Props & { caps?: Plan["keyCaps"] }): ReactNode {
  const dialog = useDialog();
  const inConsole = useInConsole();
  const routes = useRoutes().data?.data ?? [];
  const offered = caps
    ? (caps.scopes ?? [])
    : [...new Set(routes.flatMap((route) => [...route.scopes, ...route.anyScopes]))];
  const [expanded, setExpanded] = useState(false);
  const form = useForm({
    initialValues: {
      tenant: tenant ?? "",
      name: existing?.name ?? "",
      environment: existing?.environment ?? "live",
      scopes: existing?.scopes ?? [],
      expiresAt: existing ? UNCHANGED : String(caps?.maxLifetimeDays ?? NEVER),
      allowedIps: existing?.allowedIps ?? [],
      subject: existing?.subject ?? "",
      limits: toDrafts(existing?.limits),
      metadata: metadataText(existing?.metadata),
    },
  });
  const folded = Object.keys(form.errors).some((field) =>
    /^(allowedIps|subject|limits|metadata)/.test(field),
  );
  if (folded && !expanded) setExpanded(true);

  function submit(values: typeof form.values): Promise<IssuedKey | Key> {
    const { name, scopes, allowedIps, environment } = values;
    const settings = {
      name,
      scopes,
      allowedIps,
      ...expiryOf(values.expiresAt),
      ...(inConsole && {
        subject: values.subject || null,
        limits: values.limits.map(toLimit),
        metadata: parseMetadata(values.metadata),
      }),
    } satisfies Body<typeof keyPatchSchema>;
    if (existing) return patch(`/v1/keys/${existing.id}`, changedOnly(form, settings));
    return post("/v1/keys", { ...settings, environment, tenant: values.tenant } satisfies Body<
      typeof newKeySchema
    >);
  }

  return (
    <DialogForm
      form={form}
      label={existing ? "Save key" : "Create key"}
      done={existing && "Key saved"}
      submit={submit}
      onDone={(made) =>
        "key" in made && dialog.open("Your new key", <KeySecret issued={made} />, "lg")
      }
    >
      <TextInput
        label="Name"
        placeholder="Production backend"
        required
        data-autofocus
        {...form.getInputProps("name")}
      />
      {!existing && !tenant && <TenantInput required {...form.getInputProps("tenant")} />}
      <SimpleGrid cols={2}>
        <NativeSelect
          label="Environment"
          disabled={!!existing}
          data={[
            { value: "live", label: "Live" },
            { value: "test", label: "Test" },
          ]}
          {...form.getInputProps("environment")}
        />
        <ExpiryInput
          most={caps?.maxLifetimeDays}
          editing={!!existing}
          {...form.getInputProps("expiresAt")}
        />
      </SimpleGrid>
      {(inConsole || offered.length > 0) && (
        <TagsInput
          label="Scopes"
          description="What the key may do. Press Enter after each."
          data={offered}
          splitChars={[",", " "]}
          {...form.getInputProps("scopes")}
        />
      )}
      <Accordion
        variant="contained"
        transitionDuration={0}
        value={expanded ? "more" : null}
        onChange={(value) => setExpanded(value !== null)}
      >
        <Accordion.Item value="more" bg="transparent">
          <Accordion.Control fz="sm">More settings</Accordion.Control>
          <Accordion.Panel>
            <Stack>
              <TagsInput
                label="Allowed addresses"
                description="Addresses or CIDR ranges. With none, any address may use it."
                splitChars={[",", " "]}
                {...form.getInputProps("allowedIps")}
              />
              {inConsole && (
                <>
                  <TextInput
                    label="Subject"
                    description="Who the key stands for. Upstreams receive it as X-Identity-Subject."
                    {...form.getInputProps("subject")}
                  />
                  <Textarea
                    label="Metadata"
                    description="Any JSON object. Upstreams receive it in the identity token."
                    {...form.getInputProps("metadata")}
                  />
                  <LimitsEditor form={form} />
                </>
              )}
            </Stack>
          </Accordion.Panel>
        </Accordion.Item>
      </Accordion>
    </DialogForm>
  );
}

/** On the portal, it offers only what the tenant's plan allows. */
export function KeyForm(props: Props): ReactNode {
  const inConsole = useInConsole();
  const plan = useGet<Plan>("/v1/plan", {}, { enabled: !inConsole });
  if (inConsole) return <Fields {...props} />;
  return <Loaded query={plan}>{({ keyCaps }) => <Fields {...props} caps={keyCaps} />}</Loaded>;
}

export function RenameKey({ existing }: { existing: Key }): ReactNode {
  const form = useForm({ initialValues: { name: existing.name } });
  return (
    <DialogForm
      form={form}
      label="Save key"
      done="Key saved"
      submit={(values) => patch(`/v1/keys/${existing.id}`, values)}
    >
      <TextInput label="Name" required data-autofocus {...form.getInputProps("name")} />
    </DialogForm>
  );
}

import { Button, Center, Group, PasswordInput, QRCode, Text, TextInput } from "@mantine/core";
import { useForm } from "@mantine/form";
import type { ReactNode } from "react";
import type { TwoFactorStart } from "../../../src/accounts/contract.ts";
import { post } from "../api/client.ts";
import { useDialog } from "../ui/dialog.tsx";
import { DialogForm } from "../ui/form.tsx";
import { Panel } from "../ui/page.tsx";
import { Copyable, ShownOnce } from "../ui/secret.tsx";
import { Status } from "../ui/values.tsx";

function WithPassword<Result>({
  step,
  ...rest
}: {
  step: string;
  label: string;
  done?: string;
  onDone?(result: Result): void;
}): ReactNode {
  const form = useForm({ initialValues: { password: "" } });
  return (
    <DialogForm
      {...rest}
      form={form}
      submit={(values) => post<Result>(`/auth/two-factor/${step}`, values)}
    >
      <PasswordInput
        label="Your password"
        required
        data-autofocus
        autoComplete="current-password"
        {...form.getInputProps("password")}
      />
    </DialogForm>
  );
}

function Scan({ enrolment, onDone }: { enrolment: TwoFactorStart; onDone(): void }): ReactNode {
  const form = useForm({ initialValues: { code: "" } });
  return (
    <DialogForm
      form={form}
      label="Turn on"
      onDone={onDone}
      submit={({ code }) => post("/auth/two-factor/confirm", { code: code.replace(/\s/g, "") })}
    >
      <Text>Scan this with an authenticator app, then enter the code that it shows.</Text>
      <Center>
        <QRCode
          value={enrolment.uri}
          size={190}
          margin={4}
          color="black"
          bg="white"
          aria-label="QR code of the setup key"
        />
      </Center>
      <Copyable label="Setup key" value={enrolment.secret} />
      <TextInput
        label="Code"
        required
        data-autofocus
        inputMode="numeric"
        autoComplete="one-time-code"
        {...form.getInputProps("code")}
      />
    </DialogForm>
  );
}

export function TwoFactor({ on }: { on: boolean }): ReactNode {
  const { open } = useDialog();
  const showCodes = ({ recoveryCodes }: Pick<TwoFactorStart, "recoveryCodes">): void =>
    open(
      "Your recovery codes",
      <ShownOnce label="Recovery codes" value={recoveryCodes.join("\n")}>
        <Text>
          Each signs you in once if you lose your authenticator. Earlier codes no longer work.
        </Text>
      </ShownOnce>,
    );
  const scan = (enrolment: TwoFactorStart): void =>
    open("Scan the code", <Scan enrolment={enrolment} onDone={() => showCodes(enrolment)} />);
  const start = (): void =>
    open("Set up two-factor", <WithPassword step="start" label="Continue" onDone={scan} />);
  const renew = (): void =>
    open(
      "Replace recovery codes",
      <WithPassword step="recovery-codes" label="Replace codes" onDone={showCodes} />,
    );
  const stop = (): void =>
    open(
      "Turn off two-factor",
      <WithPassword step="disable" label="Turn off" done="Two-factor is off" />,
    );
  return (
    <Panel
      title="Two-factor authentication"
      about="Asks for a code from an authenticator app when you sign in."
      actions={<Status of={on ? "on" : "off"} />}
    >
      <Group gap="xs">
        <Button variant="default" onClick={on ? renew : start}>
          {on ? "Replace recovery codes" : "Set up two-factor"}
        </Button>
        {on && (
          <Button variant="default" onClick={stop}>
            Turn off
          </Button>
        )}
      </Group>
    </Panel>
  );
}

import { Anchor, Button, Code, Divider, Group, PasswordInput, TextInput } from "@mantine/core";
import { useForm } from "@mantine/form";
import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { Link, useLocation, useSearchParams } from "react-router";
import type { SignInStep } from "../../../src/accounts/contract.ts";
import { post } from "../api/client.ts";
import { restart, useSession } from "../shell/session.ts";
import { Form } from "../ui/form.tsx";
import { Problem } from "../ui/states.tsx";
import { EntryCard } from "./card.tsx";

const SSO_ERRORS = new Map([
  ["sso_failed", "Single sign-on did not succeed. Try again."],
  ["sso_no_account", "There is no account or invitation for that identity. Ask to be invited."],
]);

export function SsoButton(): ReactNode {
  const { sso } = useSession().features;
  const { mutate, isPending, error } = useMutation({
    mutationFn: () => post<{ url: string }>("/auth/sso"),
    onSuccess: ({ url }) => location.assign(url),
  });
  if (!sso) return null;
  return (
    <>
      <Divider label="or" />
      <Button variant="default" loading={isPending} onClick={() => mutate()}>
        Continue with {sso.name}
      </Button>
      {error && <Problem>{error.message}</Problem>}
    </>
  );
}

function CodeStep({ onDone, onBack }: { onDone(): void; onBack(): void }): ReactNode {
  const [recovery, setRecovery] = useState(false);
  const form = useForm({ initialValues: { code: "", recoveryCode: "" } });
  const field = recovery ? "recoveryCode" : "code";
  return (
    <EntryCard
      title="Two-factor authentication"
      about={
        recovery
          ? "Enter one of your recovery codes. Each works once."
          : "Enter the six digits that your authenticator app shows."
      }
      footer={
        <Anchor component="button" onClick={onBack}>
          Start again
        </Anchor>
      }
    >
      <Form
        key={field}
        form={form}
        label="Verify"
        wide
        onDone={onDone}
        submit={(values) =>
          post("/auth/sign-in/code", { [field]: values[field].replace(/\s/g, "") })
        }
      >
        <TextInput
          label={recovery ? "Recovery code" : "Code"}
          required
          withAsterisk={false}
          autoFocus
          autoComplete="one-time-code"
          inputMode={recovery ? "text" : "numeric"}
          {...form.getInputProps(field)}
        />
      </Form>
      <Anchor component="button" onClick={() => setRecovery(!recovery)}>
        {recovery ? "Use your authenticator app" : "Use a recovery code"}
      </Anchor>
    </EntryCard>
  );
}

export function SignIn({
  email = "",
  about,
  onDone,
}: {
  email?: string;
  about: string;
  onDone(): void;
}): ReactNode {
  const { features } = useSession();
  const [params] = useSearchParams();
  const [needsCode, setNeedsCode] = useState(params.get("step") === "code");
  const form = useForm({ initialValues: { email, password: "" } });
  const ssoError = SSO_ERRORS.get(params.get("error") ?? "");
  if (needsCode) return <CodeStep onDone={onDone} onBack={() => setNeedsCode(false)} />;

  const footer = (
    <Group justify="center" gap="xl">
      <Anchor component={Link} to="/forgot-password">
        Forgot your password?
      </Anchor>
      {features.signUp && (
        <Anchor component={Link} to="/sign-up">
          Create an account
        </Anchor>
      )}
    </Group>
  );
  return (
    <EntryCard title="Sign in" about={about} footer={footer}>
      {ssoError && <Problem>{ssoError}</Problem>}
      <Form
        form={form}
        label="Sign in"
        wide
        submit={(values) => post<SignInStep>("/auth/sign-in", values)}
        onDone={({ next }) => (next === "code" ? setNeedsCode(true) : onDone())}
      >
        <TextInput
          label="Email"
          type="email"
          required
          withAsterisk={false}
          autoFocus
          autoComplete="username"
          {...form.getInputProps("email")}
        />
        <PasswordInput
          label="Password"
          required
          withAsterisk={false}
          autoComplete="current-password"
          {...form.getInputProps("password")}
        />
      </Form>
      <SsoButton />
    </EntryCard>
  );
}

/** Stands in for any page while signed out, and then goes on to that page. */
export function SignInPage(): ReactNode {
  const { firstRun, surface } = useSession();
  const { pathname } = useLocation();
  if (firstRun) {
    return (
      <EntryCard
        title="Welcome to Tollgate"
        about="Nobody can sign in yet. Open the one-time link that Tollgate printed when it started, or make a new one:"
      >
        <Code block className="code-block">
          tollgate operators invite you@example.com
        </Code>
      </EntryCard>
    );
  }
  // Two slashes at the start would name another site.
  const destination = pathname === "/sign-in" ? "/" : pathname.replace(/^[/\\]+/, "/");
  const about =
    surface === "console"
      ? "to the operators' console"
      : "to manage your API keys and see your usage";
  return <SignIn about={about} onDone={() => restart(null, destination)} />;
}

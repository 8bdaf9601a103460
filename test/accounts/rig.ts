import { randomUUID } from "node:crypto";
import { startAdmin } from "@tollgate/admin/plane";
import { configSchema } from "@tollgate/shared/config/schema";
import { Registry } from "prom-client";
import { expect } from "vitest";
import { ADMIN_TOKEN } from "../harness/admin.ts";
import { send } from "../harness/client.ts";

export const PASSWORD = "a long enough password";
export const newEmail = () => `${randomUUID()}@example.com`;
export const tokenOf = (link: string) => new URL(link).hash.slice(1);

/** What the web app is to the server: a cookie jar that sends the CSRF header. */
export function browser(url: string, always = {}, cookies = new Map<string, string>()) {
  const cookie = () => Array.from(cookies, (pair) => pair.join("=")).join("; ");
  async function call(method: string, path: string, json?, headers = {}) {
    const all = { "x-tollgate-csrf": "1", cookie: cookie(), ...always, ...headers };
    const given = Object.entries(all).filter(([, value]) => value);
    const answer = await send(url + path, { method, json, headers: Object.fromEntries(given) });
    for (const line of answer.headers["set-cookie"] ?? []) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      if (value) cookies.set(name, value);
      else cookies.delete(name);
    }
    return answer;
  }
  async function ok(...request: Parameters<typeof call>) {
    const { status, json, text } = await call(...request);
    expect(status, text).toBeLessThan(300);
    return json;
  }
  return {
    cookies,
    cookie,
    call,
    ok,
    status: async (...request: Parameters<typeof call>) => (await call(...request)).status,
    session: () => ok("GET", "/auth/session"),
    signIn: (email: string, password = PASSWORD) =>
      call("POST", "/auth/sign-in", { email, password }),
    accept: (link: string, fields = {}) =>
      call("POST", "/auth/link/accept", {
        token: tokenOf(link),
        name: "Pat",
        password: PASSWORD,
        ...fields,
      }),
  };
}

/** One more admin plane on `admin`'s store, as another process would be, with the portal on. */
export async function openSite(admin, settings = {}, options = {}) {
  const config = configSchema.parse({ listen: { admin: 0, portal: 0 }, ...settings });
  const plane = await startAdmin(
    { ...admin.parts, config, metrics: new Registry() },
    ADMIN_TOKEN,
    options,
  );
  const { admin: consoleUrl, portal: portalUrl } = plane.urls;
  const root = browser(consoleUrl, { authorization: `Bearer ${ADMIN_TOKEN}` });

  async function join(url: string, path: string, invitation: object) {
    const email = newEmail();
    const { link } = await root.ok("POST", path, { email, send: false, ...invitation });
    const person = browser(url);
    expect((await person.accept(link)).json).toMatchObject({ next: "done" });
    return { ...person, email, id: (await person.session()).user.id };
  }

  return {
    plane,
    consoleUrl,
    portalUrl,
    root,
    operator: (role = "admin") => join(consoleUrl, "/v1/operator-invitations", { role }),
    member: (tenant: string, role = "owner") =>
      join(portalUrl, "/v1/invitations", { tenant, role }),
    close: () => plane.close(),
  };
}

/** Every row of every table, as text. */
export async function dump(admin): Promise<string> {
  let text = "";
  for (const { tablename } of await admin.query(
    "select tablename from pg_tables where schemaname = 'public'",
  )) {
    text += JSON.stringify(await admin.query(`select * from "${tablename}"`));
  }
  return text;
}

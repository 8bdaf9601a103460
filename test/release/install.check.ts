// Run by `pnpm test:install`, apart from the other suites, because npm needs its registry.
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { send } from "../harness/client.ts";
import { runProcess } from "../harness/process.ts";
import { scratchDir } from "../harness/scratch.ts";
import { followQuickStart, INSTALL_COMMANDS } from "./quick-start.ts";

const root = fileURLToPath(new URL("../..", import.meta.url));
const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/** A user's environment: nothing that pnpm set for this run, and no path into the checkout. */
function environment(...bins: string[]) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_|pnpm_|NODE_PATH|NODE_ENV)/.test(name),
  );
  const outside = process.env.PATH.split(delimiter).filter((dir) => !dir.startsWith(root));
  return { ...Object.fromEntries(inherited), PATH: [...bins, ...outside].join(delimiter) };
}
const shell = (script: string, cwd: string, env = environment()) =>
  runProcess("bash", ["-ec", script], { cwd, env });

function emptyProject() {
  const directory = scratchDir("project");
  writeFileSync(join(directory, "package.json"), "{}");
  return directory;
}

const clone = scratchDir("clone");
const prefix = scratchDir("global");
beforeAll(async () => {
  const files = await shell("git ls-files -z --cached --others --exclude-standard", root);
  for (const file of files.split("\0").filter((name) => name && existsSync(join(root, name)))) {
    cpSync(join(root, file), join(clone, file));
  }
  await shell(
    "git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm test",
    clone,
  );
  await shell(INSTALL_COMMANDS, clone, { ...environment(), npm_config_prefix: prefix });
});

async function expectWorking(...bins: string[]) {
  const env = environment(...bins);
  expect(await shell("tollgate --version", prefix, env)).toBe(`${version}\n`);
  const adminUrl = await followQuickStart(env.PATH);
  const page = await send(adminUrl, { headers: { accept: "text/html" } });
  const [, script] = /<script[^>]* src="([^"]+)"/.exec(page.text);
  expect((await send(adminUrl + script)).headers["content-type"]).toContain("javascript");
  expect((await send(`${adminUrl}/auth/session`)).json).toMatchObject({ firstRun: true });
}

test("the manual's install commands give a working tollgate", () =>
  expectWorking(join(prefix, "bin")));

describe.each([20, 24])("with npm on Node %i", (major) => {
  let node: string;
  beforeAll(async () => {
    const home = emptyProject();
    await shell(`npm install node@${major}`, home);
    node = join(home, "node_modules/.bin");
    expect(await shell("node --version", home, environment(node))).toMatch(`v${major}.`);
  });

  test.each([
    [
      "the tarball",
      () =>
        join(
          clone,
          readdirSync(clone).find((name) => name.endsWith(".tgz")),
        ),
    ],
    ["the git repository", () => `git+${pathToFileURL(clone)}`],
  ])("%s installs a working tollgate", async (_name, source) => {
    const project = emptyProject();
    await shell(`npm install "${source()}"`, project, environment(node));
    await expectWorking(join(project, "node_modules/.bin"), node);
  });
});

import { cpSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { runProcess } from "../harness/process.ts";
import { scratchDir } from "../harness/scratch.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A new project outside the checkout, with the packed SDK installed by npm and nothing else. */
export async function projectWithSdk() {
  const cwd = scratchDir("project");
  await runProcess("npm", ["pack", "./sdk", "--pack-destination", cwd], { cwd: ROOT });
  const [tarball] = readdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  const flags = ["--prefer-offline", "--no-audit", "--no-fund"];
  await runProcess("npm", ["install", `./${tarball}`, ...flags], { cwd });
  return cwd;
}

/** Adds the example services, and the checkout's copies of the frameworks that they use. */
export function addServices(project: string) {
  cpSync(join(ROOT, "test/sdk/services"), project, { recursive: true });
  for (const name of ["hono", "@hono", "express", "fastify", "@types"]) {
    symlinkSync(join(ROOT, "node_modules", name), join(project, "node_modules", name));
  }
}

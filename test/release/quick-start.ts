import { readFileSync } from "node:fs";
import { expect, onTestFinished } from "vitest";
import { send } from "../harness/client.ts";
import { freePort } from "../harness/ports.ts";
import { runProcess, startProcess } from "../harness/process.ts";
import { scratchDir } from "../harness/scratch.ts";

const page = readFileSync(new URL("../../docs/quick-start.md", import.meta.url), "utf8");
const [install, service, start, ...steps] = Array.from(
  page.matchAll(/^```sh\n(.*?)^```/gms),
  ([, block]) => block,
);

export const INSTALL_COMMANDS = install;

/**
 * Runs the page's commands with the `tollgate` on this PATH, changing only the port numbers, and
 * checks each result that a comment promises. Gives the admin URL; Tollgate runs until the test ends.
 */
export async function followQuickStart(PATH: string) {
  const [upstream, gateway, admin] = [await freePort(), await freePort(), await freePort()];
  const onFreePorts = (block) => block.replaceAll("3000", upstream).replaceAll("8080", gateway);
  const adminUrl = `http://127.0.0.1:${admin}`;
  const options = {
    cwd: scratchDir("quick-start"),
    env: {
      PATH,
      TOLLGATE_LISTEN_GATEWAY: String(gateway),
      TOLLGATE_LISTEN_ADMIN: String(admin),
      TOLLGATE_LISTEN_METRICS: "0",
      TOLLGATE_ADMIN_URL: adminUrl,
    },
  };
  for (const [block, port] of [
    [service, upstream],
    [start, gateway],
  ]) {
    const terminal = startProcess("bash", ["-ec", onFreePorts(block)], options);
    onTestFinished(async () => void (await terminal.kill()));
    await terminal.waitFor(() => send(`http://127.0.0.1:${port}`).catch(() => undefined));
  }

  const script = steps.join("");
  const output = await runProcess("bash", ["-ec", onFreePorts(script)], options);
  const promised = Array.from(script.matchAll(/ # (.+)$/gm), ([, result]) => result);
  expect(promised).toHaveLength(5);
  expect(output).toMatch(new RegExp(promised.join(".*"), "s"));
  return adminUrl;
}

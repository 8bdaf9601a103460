import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { generate } from "../../sdk/scripts/generate.ts";
import { send } from "../harness/client.ts";
import { runProcess } from "../harness/process.ts";
import { MODES, testScene } from "../harness/scene.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const FILE = "sdk/src/admin/generated.ts";

test("the admin client's types are those of the OpenAPI document", async () => {
  const { adminUrl } = await testScene({ mode: MODES.at(-1) });
  const { json: document } = await send(`${adminUrl}/openapi.json`);
  const source = await runProcess(
    `${ROOT}node_modules/.bin/biome`,
    ["format", `--stdin-file-path=${FILE}`],
    { cwd: ROOT, input: await generate(document) },
  );
  const advice = `${FILE} is stale: regenerate it with \`npx -y pnpm@12 sdk:types\``;
  await expect(source, advice).toMatchFileSnapshot(ROOT + FILE);
});

// Writes dist/: the `tollgate` command, and the files that it reads beside itself.
import { cp, readFile, rm } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { buildConsole } from "./build-console.mjs";
import { emptyDatabase } from "./empty-database.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const { dependencies } = JSON.parse(await readFile(`${root}package.json`, "utf8"));
const cache = `${root}node_modules/.cache/tollgate`;

await rm(`${root}dist`, { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: {
    tollgate: "cli/src/main.ts",
    "embedded-worker": "shared/src/store/embedded-worker.ts",
  },
  outdir: "dist",
  bundle: true,
  // Each command loads only its own chunks, so a gateway process never loads the admin plane.
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  external: Object.keys(dependencies),
  // Named here because npm, installing from git, does not link the pnpm workspace.
  alias: Object.fromEntries(
    ["shared", "gateway", "admin"].map((name) => [`@tollgate/${name}`, `./${name}/src`]),
  ),
  loader: { ".lua": "text" },
  logLevel: "warning",
});
await cp(`${root}shared/migrations`, `${root}dist/migrations`, { recursive: true });
await cp(
  await emptyDatabase(cache, dependencies["@electric-sql/pglite"]),
  `${root}dist/empty-database.tar.gz`,
);
await cp(await buildConsole(root, cache), `${root}dist/console`, { recursive: true });

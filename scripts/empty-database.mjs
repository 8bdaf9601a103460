// Creating a database takes PGlite seconds, and unpacking one a fraction of that. So the build
// makes an empty one, once for each PGlite version, and a first start unpacks it.
import { existsSync } from "node:fs";
import { mkdir, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";

/** Returns the path of the archive. */
export async function emptyDatabase(cacheDir, pgliteVersion) {
  const path = join(cacheDir, `empty-database-${pgliteVersion}.tar.gz`);
  if (existsSync(path)) return path;

  const { PGlite } = await import("@electric-sql/pglite");
  // Log segments of 1 MB instead of 16 keep the archive and the data directory small.
  const pglite = await PGlite.create({ initDbStartParams: ["--wal-segsize=1"] });
  const archive = await pglite.dumpDataDir("gzip");
  await pglite.close();

  await mkdir(cacheDir, { recursive: true });
  await writeFile(`${path}.${process.pid}`, Buffer.from(await archive.arrayBuffer()));
  await rename(`${path}.${process.pid}`, path);
  return path;
}

import { randomBytes } from "node:crypto";
import { realpathSync } from "node:fs";
import { chmod, chown, copyFile, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import postgres from "postgres";
import { freePort } from "./ports.ts";
import { type Child, runProcess, startProcess } from "./process.ts";
import { findProgram } from "./programs.ts";
import { scratchDir, unprivileged } from "./scratch.ts";

/** A private server, for tests that break it. `tls` takes the paths from `makeCerts().server`. */
export async function startPostgres({ tls }: { tls?: { cert: string; key: string } } = {}) {
  const bin = dirname(realpathSync(findProgram("postgres")));
  const user = unprivileged();
  const dir = scratchDir("postgres", user);
  const data = join(dir, "data");
  const spawnOptions = { ...user, cwd: dir, env: { PATH: process.env.PATH, LC_ALL: "C" } };
  const port = await freePort();
  const password = randomBytes(12).toString("hex");

  await writeFile(join(dir, "password"), password);
  await chmod(join(dir, "password"), 0o644);
  await runProcess(
    join(bin, "initdb"),
    ["-D", data, "-U", "tollgate", "--pwfile=password", "-A", "scram-sha-256", "-E", "UTF8", "-N"],
    spawnOptions,
  );
  // Postgres reads server.crt and server.key, and insists on owning the key.
  for (const [from, name] of tls
    ? [
        [tls.cert, "server.crt"],
        [tls.key, "server.key"],
      ]
    : []) {
    await copyFile(from, join(data, name));
    await chmod(join(data, name), 0o600);
    await chown(join(data, name), user.uid ?? -1, user.gid ?? -1);
  }

  const settings = Object.entries({
    port,
    listen_addresses: "127.0.0.1",
    unix_socket_directories: "",
    max_connections: 300,
    shared_buffers: "32MB",
    // In the data directory, so that a killed server leaves nothing in /dev/shm.
    dynamic_shared_memory_type: "mmap",
    fsync: "off",
    ssl: tls ? "on" : "off",
  }).flatMap(([name, value]) => ["-c", `${name}=${value}`]);

  let server: Child;
  async function start() {
    if (server?.running) return;
    server = startProcess(join(bin, "postgres"), ["-D", data, ...settings], spawnOptions);
    await server.waitForOutput(/ready to accept connections/);
  }
  await start();

  let stopped: Promise<void>;
  async function stop() {
    // Only a server that shuts down gives back its System V memory segment.
    await start();
    await server.stop("SIGQUIT");
    await rm(dir, { recursive: true, force: true });
  }

  return {
    url: `postgres://tollgate:${password}@127.0.0.1:${port}/postgres`,
    get pid() {
      return server.pid;
    },
    start,
    kill: async () => void (await server.kill()),
    pause: () => server.pause(),
    resume: () => server.resume(),
    stop: () => (stopped ??= stop()),
  };
}

/** Runs one statement on a connection of its own, and returns the rows. */
export async function queryPostgres(url: string, statement: string) {
  const sql = postgres(url, { max: 1, fetch_types: false, onnotice() {} });
  try {
    return [...(await sql.unsafe(statement))];
  } finally {
    await sql.end();
  }
}

/** An empty database on the server that the whole run shares. */
export async function createDatabase() {
  const server = process.env.TOLLGATE_TEST_POSTGRES;
  if (!server) throw new Error('No shared Postgres: guard the suite with needs("postgres")');
  const name = `test_${randomBytes(8).toString("hex")}`;
  await queryPostgres(server, `create database ${name}`);
  return {
    url: new URL(`/${name}`, server).href,
    async drop() {
      await queryPostgres(server, `drop database if exists ${name} with (force)`);
    },
  };
}

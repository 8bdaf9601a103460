/** Runs the Compose file's services as processes, with each container's ports moved to loopback. */
import {
  chmodSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { freePort } from "../harness/ports.ts";
import { queryPostgres, startPostgres } from "../harness/postgres.ts";
import { runProcess, startProcess } from "../harness/process.ts";
import { findProgram } from "../harness/programs.ts";
import { scratchDir } from "../harness/scratch.ts";
import { ROOT } from "./image.ts";

/** A copy of deploy/, in which make-env.sh has run. */
export async function prepareCompose() {
  const dir = join(scratchDir("deploy"), "compose");
  cpSync(join(ROOT, "deploy"), join(dir, ".."), {
    recursive: true,
    filter: (path) => !path.endsWith(".env"),
  });
  await runProcess(join(dir, "make-env.sh"), []);
  const lines = readFileSync(join(dir, ".env"), "utf8").trim().split("\n");
  const secrets = Object.fromEntries(lines.map((line) => line.split("=")));
  const fill = (_, value) =>
    typeof value === "string"
      ? value.replace(
          /\$\{(\w+):\?[^}]*\}/g,
          (_, name) => secrets[name] ?? fail(`.env lacks ${name}`),
        )
      : value;
  const { services } = parse(readFileSync(join(dir, "compose.yaml"), "utf8"), fill, {
    merge: true,
  });
  return { dir, secrets, services };
}

function fail(message: string): never {
  throw new Error(message);
}

export async function startTopology(image, stops: (() => unknown)[]) {
  const { dir, secrets, services } = await prepareCompose();
  const postgres = await startPostgres();
  stops.push(postgres.stop);
  const { POSTGRES_USER, POSTGRES_PASSWORD, POSTGRES_DB } = services.postgres.environment;
  await queryPostgres(postgres.url, `create database ${POSTGRES_DB}`);
  await queryPostgres(postgres.url, `alter user ${POSTGRES_USER} password '${POSTGRES_PASSWORD}'`);

  const spare = await Promise.all(Array.from({ length: 16 }, freePort));
  const ports = { "postgres:5432": new URL(postgres.url).port };
  function portOf(service: string, port: string | number) {
    ports[`${service}:${port}`] ??= spare.pop();
    return ports[`${service}:${port}`];
  }

  const ADDRESS = new RegExp(
    `\\b(0\\.0\\.0\\.0|${Object.keys(services).join("|")}):(\\d{4})\\b`,
    "g",
  );
  /** Text as `name` must see it here. A service that it shares no network with is an error. */
  const moved = (name: string, text: string) =>
    text.replace(ADDRESS, (_, host, port) => {
      const other = host === "0.0.0.0" ? name : host;
      if (!services[other].networks.some((one) => services[name].networks.includes(one))) {
        fail(`${name} shares no network with ${other}`);
      }
      return `127.0.0.1:${portOf(other, port)}`;
    });

  function container(name: string) {
    const { volumes = [], command = [], environment, build } = services[name];
    const root = scratchDir(name);
    chmodSync(root, 0o755);
    const mounts = volumes.map((volume) => volume.split(":"));
    for (const [source, target] of mounts) {
      if (source.startsWith(".")) cpSync(join(dir, source), root + target, { recursive: true });
      else mkdirSync(root + target, { recursive: true });
    }
    for (const path of readdirSync(root, { recursive: true }).map((path) => join(root, path))) {
      if (!statSync(path).isFile()) continue;
      // Admin reads the gateways' config, and calls none of the upstreams in it.
      const text = moved(name === "admin" ? "gateway-1" : name, readFileSync(path, "utf8"));
      // Quick scrapes, and a Redis deadline that a busy machine can meet.
      const patience = build ? "redis: { timeout: 5s }\n" : "";
      writeFileSync(path, text.replace("scrape_interval: 15s", "scrape_interval: 2s") + patience);
    }
    const local = (text: string) => moved(name, text).replace(/(^|=)\//, `$1${root}/`);
    const variables = Object.entries({ ...(build && image.env), ...environment });
    const env = Object.fromEntries(variables.map(([key, value]) => [key, local(value)]));
    return { root, env, args: command.map(local) };
  }

  const running = {};
  async function start(name: string) {
    const { env, args } = container(name);
    const own = ["--bind", "127.0.0.1", "--port", `${portOf("redis", 6379)}`];
    const launch = {
      redis: () => startProcess(findProgram(args[0]), [...args.slice(1), ...own], { cwd: dir }),
      example: () => startProcess(process.execPath, args.slice(1)),
      prometheus: () => startProcess(findProgram("prometheus"), args),
    }[name];
    const child = services[name].build ? image.run(env, args) : launch();
    stops.push(child.stop);
    running[name] = Object.assign(child, { env });
    await child.waitForOutput(/listening|Ready to accept|ready to receive/);
  }
  await start("redis");
  const others = Object.keys(services).filter((name) => !/postgres|redis|grafana/.test(name));
  await Promise.all(others.map(start));

  const sources = join(
    container("grafana").root,
    "etc/grafana/provisioning/datasources/tollgate.yaml",
  );
  return {
    secrets,
    running,
    /** Where Grafana would send its queries. */
    prometheusUrl: parse(readFileSync(sources, "utf8")).datasources[0].url,
    /** The URL of a service's published port. */
    published: (name: string) =>
      `http://127.0.0.1:${portOf(name, services[name].ports[0].split(":").at(-1))}`,
  };
}

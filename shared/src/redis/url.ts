import { readFileSync } from "node:fs";
import type { ConnectionOptions } from "node:tls";
import { describeError, OperatorError } from "../errors.ts";

export interface RedisAddress {
  host: string;
  port: number;
}

/** What REDIS_URL says. */
export interface RedisTarget {
  topology: "single" | "sentinel" | "cluster";
  addresses: RedisAddress[];
  username?: string;
  password?: string;
  db: number;
  tls?: ConnectionOptions;
  sentinel?: { name: string; username?: string; password?: string };
}

// `URL` cannot read a list of hosts.
const SHAPE =
  /^redis(s)?(?:\+(sentinel|cluster))?:\/\/(?:([^/?#]*)@)?([^/?#@]+)(\/[^?#]*)?(?:\?([^#]*))?$/;
const ADDRESS = /^(?:\[([0-9A-Fa-f:.]+)\]|([\w.-]+))(?::(\d{1,5}))?$/;
const TLS_FILES = ["ca", "cert", "key"] as const;
const ESCAPE_HINT = "percent-encode any / ? # or % in the password";

/** No message quotes the URL: in a malformed one, any part may be a piece of the password. */
function invalid(fault: string): OperatorError {
  return new OperatorError(`REDIS_URL ${fault}.`);
}

function decode(text: string | undefined): string | undefined {
  try {
    return text ? decodeURIComponent(text) : undefined;
  } catch {
    throw invalid(`holds a % that starts no escape: ${ESCAPE_HINT}`);
  }
}

function splitOnce(text: string, separator: string): [string, string?] {
  const at = text.indexOf(separator);
  return at < 0 ? [text] : [text.slice(0, at), text.slice(at + 1)];
}

function parseAddress(text: string, defaultPort: number): RedisAddress {
  const match = ADDRESS.exec(text);
  const host = match?.[1] ?? match?.[2];
  const port = Number(match?.[3] ?? defaultPort);
  if (host && port >= 1 && port <= 65535) return { host, port };
  throw invalid(`has an address that is not host:port; ${ESCAPE_HINT}`);
}

/** Unlike URLSearchParams, this leaves the + in a password alone. */
function parseQuery(query: string, allowed: string[]): Map<string, string | undefined> {
  const pairs = query ? query.split("&").map((pair) => splitOnce(pair, "=")) : [];
  if (pairs.some(([name]) => !allowed.includes(name))) {
    const takes = allowed.length > 0 ? `only ${allowed.join(", ")}` : "none (TLS needs rediss://)";
    throw invalid(`has an unknown query parameter: this scheme takes ${takes}`);
  }
  return new Map(pairs.map(([name, value]) => [name, decode(value)]));
}

function readTls(query: Map<string, string | undefined>): ConnectionOptions {
  const tls: ConnectionOptions = { servername: query.get("servername") };
  for (const name of TLS_FILES) {
    const file = query.get(name);
    try {
      if (file) tls[name] = readFileSync(file);
    } catch (error) {
      throw invalid(`names a ${name} file that cannot be read: ${describeError(error)}`);
    }
  }
  return tls;
}

export function parseRedisUrl(url: string): RedisTarget {
  const match = SHAPE.exec(url);
  if (!match) {
    throw invalid(
      `must look like redis://user:password@host:6379, redis+sentinel://host:26379,host:26379/name or redis+cluster://host:6379,host:6379 (rediss for TLS); ${ESCAPE_HINT}`,
    );
  }
  const [, secure, kind, credentials = "", hosts = "", path = "", search = ""] = match;
  const topology = kind === "sentinel" || kind === "cluster" ? kind : "single";
  const watched = topology === "sentinel";
  const addresses = hosts.split(",").map((host) => parseAddress(host, watched ? 26379 : 6379));
  if (topology === "single" && addresses.length > 1) {
    throw invalid("lists several hosts, which needs redis+sentinel:// or redis+cluster://");
  }

  const segments = path.split("/").filter(Boolean);
  const name = watched ? decode(segments.shift()) : undefined;
  if (watched && !name) throw invalid("must end in the master's name, as in host:26379/mymaster");
  const db = segments.join("/") || "0";
  if (!/^\d{1,5}$/.test(db)) throw invalid(`has a path that is no database number; ${ESCAPE_HINT}`);
  if (topology === "cluster" && db !== "0") throw invalid("names a database, but Cluster has none");

  const query = parseQuery(search, [
    ...(secure ? [...TLS_FILES, "servername"] : []),
    ...(watched ? ["sentinelUsername", "sentinelPassword"] : []),
  ]);
  const [username, password] = splitOnce(credentials, ":").map(decode);
  return {
    topology,
    addresses,
    username,
    password,
    db: Number(db),
    tls: secure ? readTls(query) : undefined,
    sentinel: name
      ? { name, username: query.get("sentinelUsername"), password: query.get("sentinelPassword") }
      : undefined,
  };
}

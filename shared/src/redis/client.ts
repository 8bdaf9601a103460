import { isIP } from "node:net";
import { Cluster, Redis, type RedisOptions } from "ioredis";
import { describeError, OperatorError } from "../errors.ts";
import { withDeadline } from "./deadline.ts";
import type { RedisTarget } from "./url.ts";

export type RedisClient = Redis | Cluster;

const START_DEADLINE_MS = 10_000;
const CONNECT_DEADLINE_MS = 3000;
const READ_ONLY = /READONLY|readonly replica/;
const CANNOT_SERVE =
  /^(LOADING|BUSY|OOM|MISCONF|MASTERDOWN|NOREPLICAS|CLUSTERDOWN|TRYAGAIN|NOAUTH)\b/;

/** Whether Redis cannot serve, as opposed to having refused one command. */
export function isOutage(error: unknown): boolean {
  if (!(error instanceof Error) || error.name !== "ReplyError") return true;
  return CANNOT_SERVE.test(error.message) || READ_ONLY.test(error.message);
}

/**
 * PING would succeed on a replica or a full server. A script with a shebang is refused wherever
 * a write would be, and writes nothing.
 */
export function probe(client: RedisClient, key: string): Promise<unknown> {
  return client.eval("#!lua\nreturn 1", 1, key);
}

function createClient(target: RedisTarget, timeout: number, started: () => boolean): RedisClient {
  const { addresses, username, password, db, tls, sentinel } = target;
  const retry = (attempt: number): number | null =>
    started() ? Math.min(attempt * 50, 500) : null;
  const options = {
    username,
    password,
    tls,
    protocol: 2,
    lazyConnect: true,
    disableClientInfo: true,
    maintNotifications: "disabled",
    // A command is sent once or not at all: a second copy of a charge would count twice.
    enableOfflineQueue: false,
    autoResendUnfulfilledCommands: false,
    maxRetriesPerRequest: 0,
    connectTimeout: CONNECT_DEADLINE_MS,
    disconnectTimeout: 100,
    maxLoadingRetryTime: 500,
    // A host that vanished never closes its end.
    socketTimeout: Math.max(5000, timeout * 2),
    reconnectOnError: (error: Error): boolean => READ_ONLY.test(error.message),
  } satisfies RedisOptions;

  if (target.topology === "cluster") {
    return new Cluster(addresses, {
      redisOptions: options,
      lazyConnect: true,
      enableOfflineQueue: false,
      retryDelayOnFailover: 0,
      retryDelayOnClusterDown: 0,
      slotsRefreshInterval: 5000,
      clusterRetryStrategy: retry,
      // Certificates name hosts, so names must reach TLS unresolved.
      dnsLookup: (host, done) => done(null, host),
    });
  }
  if (sentinel) {
    return new Redis({
      ...options,
      db,
      retryStrategy: retry,
      sentinels: addresses,
      name: sentinel.name,
      sentinelUsername: sentinel.username,
      sentinelPassword: sentinel.password,
      sentinelTLS: tls,
      enableTLSForSentinelMode: tls !== undefined,
      sentinelCommandTimeout: 1000,
      sentinelRetryStrategy: retry,
      sentinelReconnectStrategy: () => 1000,
      // A demoted master takes writes for a while, so follow Sentinel's announcement.
      failoverDetector: true,
    });
  }
  // Node sends no SNI unless told to, and hosted Redis often routes by it.
  const host = addresses[0]?.host;
  const servername = tls?.servername ?? (host && !isIP(host) ? host : undefined);
  return new Redis({
    ...options,
    ...addresses[0],
    db,
    tls: tls && { ...tls, servername },
    retryStrategy: retry,
  });
}

function explain(target: RedisTarget, errors: unknown[]): OperatorError {
  const where = target.addresses.map(({ host, port }) => `${host}:${port}`).join(", ");
  const causes = errors.map(describeError);
  const advice: [RegExp, string][] = [
    [/sentinel.*(WRONGPASS|NOAUTH)/, "refused the login: check sentinelPassword in REDIS_URL"],
    [/WRONGPASS|NOAUTH/, "refused the login: check the user and password in REDIS_URL"],
    [/NOPERM/, "denies this user a command or the key prefix: see the ACL in docs/redis.md"],
    [/No such master|invalid reply/, "knows no master by the name in REDIS_URL"],
    [/^MOVED/, "is part of a cluster: start REDIS_URL with redis+cluster://"],
    [/cluster support disabled/, "is not a cluster: start REDIS_URL with redis://"],
    [/Error compiling script/, "is too old: Tollgate needs Redis 7 or later"],
    [READ_ONLY, "is a read-only replica: point REDIS_URL at the primary"],
  ];
  const known = advice.find(([pattern]) => causes.some((cause) => pattern.test(cause)));
  // An "unknown command" reply repeats the arguments, and those of AUTH are the password.
  const cause = causes[0]?.replace(/, with args.*/s, "").replace(/\.$/, "");
  const fault = known?.[1] ?? `cannot be used (${cause}): check that it runs, and REDIS_URL`;
  return new OperatorError(`Redis at ${where} ${fault}.`);
}

/** A client that has run a script on `probeKey`, and reconnects by itself from then on. */
export async function openClient(
  target: RedisTarget,
  timeout: number,
  probeKey: string,
): Promise<RedisClient> {
  let started = false;
  let client: RedisClient | undefined;
  // `connect` rejects with "Connection is closed"; the reason comes as an event.
  const errors: unknown[] = [];
  const note = (error: unknown): void => {
    if (!started) errors.push(error);
  };
  const start = async (): Promise<RedisClient> => {
    const opened = createClient(target, timeout, () => started);
    client = opened;
    for (const event of ["error", "node error", "sentinelError"]) opened.on(event, note);
    await opened.connect();
    if (opened instanceof Cluster) {
      // Nodes connect on first use, and refuse other commands meanwhile.
      await Promise.any(opened.nodes("master").map((node) => node.ping()));
      await Promise.allSettled(
        opened.nodes("master").map((node) => withDeadline(node.ping(), CONNECT_DEADLINE_MS)),
      );
      // One dead shard does not stop the others from serving.
      await withDeadline(probe(opened, probeKey), CONNECT_DEADLINE_MS).catch((error: unknown) => {
        if (!isOutage(error)) throw error;
      });
      return opened;
    }
    // ioredis carries on in database 0 when SELECT fails.
    const refused = errors.find((error) => !isOutage(error));
    if (refused) throw refused;
    await probe(opened, probeKey);
    return opened;
  };
  try {
    const opened = await withDeadline(start(), START_DEADLINE_MS);
    started = true;
    return opened;
  } catch (error) {
    client?.disconnect();
    throw explain(target, [...errors, error]);
  }
}

import postgres from "postgres";
import { describeError, OperatorError } from "../errors.ts";
import { Deadline } from "./deadline.ts";
import { type Connection, type Driver, type Lane, type Result, TEXT_TYPES } from "./driver.ts";
import { Pool } from "./pool.ts";
import { sqlState } from "./results.ts";

const CONNECTIONS_PER_LANE = 4;
const CONNECT_TIMEOUT_S = 5;

/**
 * Postgres's `unknown` type, which it resolves as it would a literal. Given no type at all,
 * postgres.js asks the server first: a second round trip, during which no server timeout applies.
 */
const UNKNOWN_TYPE = 705;

/** Proves that the server lets us in, or throws an OperatorError that says why not. */
export async function connectPostgres(url: string): Promise<Driver> {
  const { host, port, database, user } = parseUrl(url);
  const newClient = (): postgres.Sql => createClient(url, host.length > 1);
  const slots: Slot[] = [];
  const lane = (): Pool<Slot> => {
    const own = Array.from({ length: CONNECTIONS_PER_LANE }, () => new Slot(newClient));
    slots.push(...own);
    return new Pool(own);
  };
  const lanes: Record<Lane, Pool<Slot>> = { lookup: lane(), read: lane(), write: lane() };
  const driver: Driver = {
    hasTimeouts: true,
    async connect(name, signal) {
      const slot = await lanes[name].take(signal);
      const giveBack = (): void => lanes[name].give(slot);
      return slot.reserve(signal, giveBack).catch((error: unknown) => {
        giveBack();
        throw error;
      });
    },
    async close() {
      await Promise.all(slots.map((slot) => slot.close(1)));
    },
  };

  const deadline = new Deadline((CONNECT_TIMEOUT_S + 3) * 1000);
  try {
    const connection = await deadline.race(driver.connect("read", deadline.signal));
    // PgBouncer lets a client in before it has tried the server.
    await deadline.race(connection.query("select", []));
    connection.release();
    return driver;
  } catch (error) {
    await Promise.all(slots.map((slot) => slot.close(0)));
    const server = `Postgres at ${host.map((name, i) => `${name}:${port[i]}`).join(", ")}`;
    throw new OperatorError(explain(error, server, database ?? "", String(user)));
  } finally {
    deadline.expire();
  }
}

/** A client with one connection. postgres.js cannot cut a single connection out of a larger pool. */
class Slot {
  #client: postgres.Sql | undefined;

  constructor(private readonly newClient: () => postgres.Sql) {}

  async reserve(signal: AbortSignal, giveBack: () => void): Promise<Connection> {
    this.#client ??= this.newClient();
    const client = this.#client;
    // If the caller gives up, the attempt to connect goes on for the next one.
    const reserved = await client.reserve().signal(signal);
    return {
      async query(text, params) {
        const typed = params.map((value) => client.typed(value, UNKNOWN_TYPE));
        return toResult(await reserved.unsafe(text, typed).values());
      },
      release() {
        reserved.release();
        giveBack();
      },
      discard: () => {
        void this.close(0);
        giveBack();
      },
    };
  }

  async close(graceSeconds: number): Promise<void> {
    const client = this.#client;
    this.#client = undefined;
    await client?.end({ timeout: graceSeconds });
  }
}

function toResult(rows: unknown[][] & { columns?: { name: string }[] | null }): Result {
  return { columns: rows.columns?.map(({ name }) => name) ?? [], rows };
}

function createClient(url: string, severalHosts = false): postgres.Sql {
  const asText = <T>(value: T): T => value;
  return postgres(url, {
    max: 1,
    prepare: false,
    fetch_types: false,
    connect_timeout: CONNECT_TIMEOUT_S,
    idle_timeout: 60,
    keep_alive: 15,
    // The default grows to 20 s, and so would the wait after Postgres returns.
    backoff: () => 0.2,
    // postgres.js moves on to the next host whenever a connection closes, even for being idle. A
    // standby would refuse writes, and its older revision would pass for a loss of data.
    target_session_attrs: severalHosts ? "read-write" : undefined,
    onnotice() {},
    types: { text: { to: UNKNOWN_TYPE, from: TEXT_TYPES, parse: asText, serialize: asText } },
    // All three are among the few startup parameters that PgBouncer accepts.
    connection: { application_name: "tollgate", TimeZone: "UTC", DateStyle: "ISO" },
  });
}

function parseUrl(url: string): postgres.Sql["options"] {
  const malformed = new OperatorError(
    "DATABASE_URL must look like postgres://user:password@host:5432/database, with any of / ? # @ in the password percent-encoded.",
  );
  // postgres.js accepts anything, and would take part of an unencoded password for the host or the
  // database, which messages name. Hence no "@" past the host, but for one in a parameter's value.
  const host = String.raw`(\[[\da-f:.]+\]|[\w.%-]*)(:\d{1,5})?`;
  const parameter = String.raw`[\w.]+=[^&#]*`;
  const shape = `^postgres(ql)?://([^/?]*@)?${host}(,${host})*(/[^?@#]*)?(\\?(${parameter}(&${parameter})*)?)?$`;
  if (!new RegExp(shape, "i").test(url)) throw malformed;

  let options: postgres.Sql["options"];
  try {
    // A client connects only when it is first used.
    options = createClient(url).options;
  } catch (error) {
    throw new OperatorError(
      `DATABASE_URL has a setting that cannot be used: ${describeError(error)}.`,
    );
  }
  if (!options.port.every((port) => port >= 1 && port <= 65_535)) throw malformed;
  return options;
}

function explain(error: unknown, server: string, database: string, user: string): string {
  const state = sqlState(error);
  const reason = describeError(error);
  // PgBouncer reports every refusal as 08P01.
  if (state === "28P01" || (state === "08P01" && reason.includes("authentication failed"))) {
    return `${server} refused the password of user "${user}": check DATABASE_URL.`;
  }
  if (state === "3D000") {
    return `${server} has no database "${database}": create it, or correct DATABASE_URL.`;
  }
  if (state) return `${server} refused the connection: ${reason}.`;
  return `Cannot connect to ${server} (${reason}): check that it is running and that DATABASE_URL is right.`;
}

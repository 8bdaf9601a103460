import { existsSync } from "node:fs";
import { access, mkdir, rm, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { describeError, OperatorError } from "../errors.ts";
import type { Logger } from "../log.ts";
import type { Driver } from "./driver.ts";
import { EmbeddedThread } from "./embedded-thread.ts";
import { tidy } from "./embedded-upkeep.ts";
import { lockDirectory } from "./lock.ts";
import { Pool } from "./pool.ts";
import { shippedPath } from "./shipped.ts";

const UPKEEP_INTERVAL_MS = 30_000;
/** Includes the replay of the write-ahead log after a crash. */
const START_DEADLINE_MS = 120_000;
/** PGlite cannot cancel a statement. One that runs this long past its deadline costs a restart. */
const OVERRUN_MS = 5000;

/** Locks `dataDir` and opens the database in its `postgres` folder, creating both if need be. */
export async function openEmbedded(dataDir: string, log: Logger): Promise<Driver> {
  const root = resolve(dataDir);
  const dir = join(root, "postgres");
  let unlock: (() => Promise<void>) | undefined;
  try {
    await mkdir(root, { recursive: true, mode: 0o700 });
    unlock = await lockDirectory(root);
    return createDriver(await createOrStart(dir), dir, unlock, log);
  } catch (error) {
    await unlock?.();
    if (error instanceof OperatorError) throw error;
    throw new OperatorError(`Cannot open the data directory ${root}: ${describeError(error)}.`);
  }
}

async function createOrStart(dir: string): Promise<EmbeddedThread> {
  // Only a folder marked as half made is ever cleared, never one that merely looks wrong.
  const marker = `${dir}.incomplete`;
  if (existsSync(dir) && !existsSync(marker)) return start(dir);
  await writeFile(marker, "");
  await rm(dir, { recursive: true, force: true });
  await mkdir(dir, { mode: 0o700 });
  const thread = await start(dir, shippedPath("empty-database.tar.gz"));
  await rm(marker);
  return thread;
}

async function start(dir: string, template?: string): Promise<EmbeddedThread> {
  try {
    // Without this file PGlite would make a new database over whatever is there.
    if (!template) await access(join(dir, "PG_VERSION"));
    const thread = new EmbeddedThread({ dir, template });
    await thread.within(START_DEADLINE_MS, thread.query("select"));
    return thread;
  } catch (error) {
    const remedy = template ? "" : "; if it is damaged, restore it from a backup";
    throw new OperatorError(
      `Cannot start the database in ${dir} (${describeError(error)}): check the free space and permissions${remedy}.`,
    );
  }
}

function createDriver(
  first: EmbeddedThread,
  dir: string,
  unlock: () => Promise<void>,
  log: Logger,
): Driver {
  // PGlite is a single session, so whoever holds the turn is alone in the database.
  const turn = new Pool(["turn"]);
  let thread = first;
  let restarting: Promise<void> | undefined;
  let closed = false;

  async function restart(): Promise<void> {
    log.warn("restarting the embedded database");
    thread = await start(dir);
  }

  const driver: Driver = {
    hasTimeouts: false,
    async connect(lane, signal) {
      const token = await turn.take(signal, lane === "lookup");
      const release = (): void => turn.give(token);
      try {
        if (thread.stopped && !closed) {
          restarting = restart();
          await restarting;
        }
        if (closed) throw new Error("the store is closed");
      } catch (error) {
        release();
        throw error;
      }
      return {
        query: (text, params) => thread.query(text, params),
        release,
        discard: () =>
          void thread.within(OVERRUN_MS, thread.query("rollback")).then(release, release),
      };
    },
    async close() {
      closed = true;
      clearTimeout(timer);
      await restarting?.catch(() => {});
      await thread.close(OVERRUN_MS);
      await unlock();
    },
  };

  const timer = setTimeout(async () => {
    await tidy(driver).catch((error: unknown) => {
      if (!closed) log.warn({ error: describeError(error) }, "cannot tidy the embedded database");
    });
    if (!closed) timer.refresh();
  }, UPKEEP_INTERVAL_MS).unref();
  return driver;
}

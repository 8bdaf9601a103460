// The thread in which PGlite runs. A query there is one long synchronous call, which on the main
// thread would stall every request. The build gives this file a bundle of its own.
import { readFile } from "node:fs/promises";
import { parentPort, workerData } from "node:worker_threads";
import { messages, PGlite, parse, protocol } from "@electric-sql/pglite";
import { type Result, TEXT_TYPES } from "./driver.ts";

export interface WorkerOptions {
  dir: string;
  /** The archive of an empty database, where `dir` is to be filled from it. */
  template: string | undefined;
}
export type Request = { text: string; params: (string | null)[] } | "close";
/** One for each query, in order. Errors travel as fields, since cloning an Error drops its code. */
export type Reply = Result | { error: { message: string; code?: string; severity?: string } };

const SETTINGS = ["shared_buffers=32MB", "min_wal_size=4MB", "max_wal_size=32MB"];

const { dir, template }: WorkerOptions = workerData;
const pglite = await PGlite.create({
  dataDir: dir,
  loadDataDir: template ? new Blob([await readFile(template)]) : undefined,
  startParams: [...PGlite.defaultStartParams, ...SETTINGS.flatMap((setting) => ["-c", setting])],
  parsers: Object.fromEntries(TEXT_TYPES.map((type) => [type, (value: string) => value])),
});

/** Speaks the wire protocol, as `pglite.query` would convert the parameters a second time. */
async function query(text: string, params: (string | null)[]): Promise<Reply> {
  const { serialize } = protocol;
  const steps =
    params.length === 0
      ? [serialize.query(text)]
      : [
          serialize.parse({ text }),
          serialize.bind({ values: params }),
          serialize.describe({ type: "P" }),
          serialize.execute({}),
          serialize.sync(),
        ];
  const answers = await pglite.execProtocolStream(Buffer.concat(steps), { throwOnError: false });
  const error = answers.find((answer) => answer instanceof messages.DatabaseError);
  if (error)
    return { error: { message: error.message, code: error.code, severity: error.severity } };
  const last = parse.parseResults(answers, pglite.parsers, { rowMode: "array" }).at(-1);
  return {
    columns: last?.fields.map(({ name }) => name) ?? [],
    rows: last?.rows.map(Object.values) ?? [],
  };
}

// Anything thrown here ends the thread, and the next query starts a new one.
let previous = Promise.resolve();
parentPort?.on("message", (request: Request) => {
  previous = previous.then(async () => {
    if (request !== "close")
      return parentPort?.postMessage(await query(request.text, request.params));
    await pglite.close();
    process.exit();
  });
});

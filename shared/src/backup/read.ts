import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { describeError, OperatorError } from "../errors.ts";
import {
  type Contents,
  checksumLine,
  type Entry,
  entrySchema,
  FORMAT,
  type Header,
  headerSchema,
  VERSION,
} from "./format.ts";

/** Far above any row of ours. It keeps a file that is something else from filling memory. */
const MAX_LINE = 32 * 2 ** 20;
const BATCH_CHARACTERS = 2 ** 19;

const foreign = (path: string): OperatorError =>
  new OperatorError(`${path} is not a file that \`tollgate backup\` wrote.`);

export const damaged = (path: string, why: string): OperatorError =>
  new OperatorError(`${path} is damaged (${why}): use another copy of it.`);

export const tooNew = (path: string): OperatorError =>
  new OperatorError(
    `${path} was written by a newer release of Tollgate: restore it with that release or a later one.`,
  );

/** Whole lines, a chunk's worth at a time. */
async function* linesOf(path: string): AsyncGenerator<string[]> {
  // A failure of either stream surfaces in the loop.
  const text = pipeline(createReadStream(path), createGunzip(), () => {}).setEncoding("utf8");
  let rest = "";
  let begun = false;
  try {
    for await (const chunk of text) {
      const lines: string[] = chunk.split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? "";
      if (rest.length > MAX_LINE) throw begun ? damaged(path, "a line has no end") : foreign(path);
      begun ||= lines.length > 0;
      yield lines;
    }
  } catch (error) {
    if (error instanceof OperatorError) throw error;
    const { code = "", message } = error as NodeJS.ErrnoException;
    if (code === "Z_BUF_ERROR") throw damaged(path, "it is cut short");
    if (message === "incorrect header check" && !begun) throw foreign(path);
    if (code.startsWith("Z_")) throw damaged(path, "it does not unpack");
    throw new OperatorError(`Cannot read ${path}: ${describeError(error)}.`);
  }
  if (rest) throw begun ? damaged(path, "it is cut short") : foreign(path);
}

function parsed(line: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(line) ?? undefined;
  } catch {
    return undefined;
  }
}

function readHeader(path: string, line: string): Header {
  const fields = parsed(line);
  if (fields?.format !== FORMAT) throw foreign(path);
  if (typeof fields.version === "number" && fields.version > VERSION) throw tooNew(path);
  const header = headerSchema.safeParse(fields);
  if (!header.success) throw damaged(path, "its header is not valid");
  return header.data;
}

export interface Summary {
  header: Header;
  contents: Contents;
  sha256: string;
}

/**
 * Reads a backup to its end, handing each entry to `take`. Only the end proves the file whole, so
 * whatever `take` does must be possible to undo.
 */
export async function readBackup(
  path: string,
  take?: (entry: Entry) => Promise<void>,
): Promise<Summary> {
  const hash = createHash("sha256");
  const contents = new Map<string, number>();
  let header: Header | undefined;
  let table: string | undefined;
  let sha256: string | undefined;
  let rows: string[] = [];
  let size = 0;

  async function handOverRows(): Promise<void> {
    if (rows.length === 0) return;
    if (table === undefined) throw damaged(path, "it has rows of no table");
    contents.set(table, (contents.get(table) ?? 0) + rows.length);
    await take?.({ rows });
    rows = [];
    size = 0;
  }

  for await (const lines of linesOf(path)) {
    for (const line of lines) {
      if (sha256) throw damaged(path, "it goes on after its checksum");
      if (!header) header = readHeader(path, line);
      else if (line.startsWith("[")) {
        rows.push(line);
        size += line.length;
        if (size >= BATCH_CHARACTERS) await handOverRows();
      } else if (line.startsWith('{"sha256"')) {
        sha256 = hash.digest("hex");
        if (line !== checksumLine(sha256)) throw damaged(path, "it does not match its checksum");
        continue;
      } else {
        await handOverRows();
        const entry = entrySchema.safeParse(parsed(line)).data;
        if (!entry) throw damaged(path, "a line is not valid");
        table = "table" in entry ? entry.table : undefined;
        if (table !== undefined) contents.set(table, 0);
        await take?.(entry);
      }
      hash.update(`${line}\n`);
    }
  }
  if (!header) throw foreign(path);
  if (!sha256) throw damaged(path, "it is cut short");
  await handOverRows();
  return { header, contents: Object.fromEntries(contents), sha256 };
}

import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import { OperatorError } from "@tollgate/shared/errors";
import { decodeText, EncodingError } from "@tollgate/shared/text/decode";

const MAX_BYTES = 4096;

async function typed(): Promise<string> {
  // Its echo goes nowhere, which keeps the key off the screen and out of the scrollback.
  const output = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output, terminal: true });
  process.stderr.write("Paste the key (it is not shown): ");
  const line = await new Promise<string>((resolve) => {
    terminal.once("line", resolve).once("close", () => resolve(""));
  });
  terminal.close();
  process.stderr.write("\n");
  return line;
}

async function piped(): Promise<string> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > MAX_BYTES) throw new OperatorError("The input is too long to be one key.");
  }
  try {
    return decodeText(bytes);
  } catch (error) {
    throw error instanceof EncodingError ? new OperatorError(`The input ${error.message}.`) : error;
  }
}

/** From standard input, because arguments show in the shell's history and in `ps`. */
export async function readKeyFromStdin(): Promise<string> {
  const key = (await (process.stdin.isTTY ? typed() : piped())).trim();
  if (key === "" || /[\r\n]/.test(key)) throw new OperatorError("Give one key on standard input.");
  return key;
}

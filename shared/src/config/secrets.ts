import { describeError, OperatorError } from "../errors.ts";
import { decodeText, EncodingError } from "../text/decode.ts";
import { readSmallFile } from "./files.ts";

/** The value of `NAME`, or the text of the file that `NAME_FILE` names. Empty counts as unset. */
export function readSecret(env: NodeJS.ProcessEnv, name: string): string | undefined {
  const value = env[name]?.trim();
  const path = env[`${name}_FILE`];
  if (value && path) {
    throw new OperatorError(`Both ${name} and ${name}_FILE are set; unset one of them.`);
  }
  // The path is not quoted: a common slip is to put the secret itself in NAME_FILE.
  return path ? readSecretFile(path, `The file that ${name}_FILE names`) : value || undefined;
}

/** A secret on one line of a file. `subject` is what an error calls the file. */
export function readSecretFile(path: string, subject: string): string {
  let text: string;
  try {
    text = decodeText(readSmallFile(path)).trim();
  } catch (error) {
    if (error instanceof EncodingError) throw new OperatorError(`${subject} ${error.message}.`);
    throw new OperatorError(`${subject} cannot be read because ${describeError(error)}.`);
  }
  if (!text) throw new OperatorError(`${subject} is empty.`);
  if (text.includes("\n")) {
    throw new OperatorError(`${subject} has several lines; it must hold the value alone.`);
  }
  return text;
}

/**
 * The items of a JSON or YAML document's top-level lists, one at a time. Numbers stay text, since
 * a key of digits must keep every one. A parser's own message quotes the file and is never shown.
 */
import { Tokenizer, TokenParser, TokenType } from "@streamparser/json";
import { isMap, isNode, isSeq, LineCounter, parseAllDocuments } from "yaml";
import { Unreadable } from "./findings.ts";
import type { Source } from "./source.ts";

export interface Item {
  /** The list's name; empty for a list, or a series of objects, that is the whole document. */
  section: string;
  place: string;
  value: unknown;
}

/** Reads the lists with these names. */
export type Document = (sections: readonly string[]) => AsyncGenerator<Item>;

export type Mapping = Record<string, unknown>;

export function isMapping(value: unknown): value is Mapping {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

const MAX_ITEM_CHARS = 4 * 1024 * 1024;
const MAX_DEPTH = 64;
const TOO_LARGE = "starts a value of more than 4 MiB";

class TextNumbers extends Tokenizer {
  written = "";

  protected override parseNumber(text: string): number {
    this.written = text;
    return 0;
  }
}

export async function* jsonItems(
  source: Source,
  sections: readonly string[],
): AsyncGenerator<Item> {
  const items: Item[] = [];
  const tokenizer = new TextNumbers();
  let [line, depth, count, pending] = [1, 0, 0, 0];
  /** The line on which the open value at each depth began. */
  const began: number[] = [];
  let parser: TokenParser | undefined;

  function start(isList: boolean): TokenParser {
    const lists = sections.filter(Boolean).map((name) => `$.${name}.*`);
    // An object is a row, unless it holds one of the lists.
    const isRow = sections.includes("") && !sections.some((name) => holds(source, name));
    const paths = isList ? ["$.*"] : isRow ? ["$"] : lists;
    const made = new TokenParser({ paths, keepStack: false, separator: "" });
    made.onValue = ({ value, stack }) => {
      const section = stack.flatMap(({ key }) => key ?? []).join(".");
      const at = isMapping(value) ? began[stack.length] : line;
      pending = 0;
      const add = (list: string, item: unknown): void =>
        void items.push({ section: list, place: `line ${at} (item ${++count})`, value: item });
      // What was taken for a row may turn out to have a list further down.
      const [name, list] = (!isList && isRow && isMapping(value) && listIn(value, sections)) || [];
      if (name && list) for (const item of list) add(name, item);
      else if (sections.includes(section)) add(section, value);
    };
    return made;
  }

  tokenizer.onToken = ({ token, value }) => {
    parser ??= start(token === TokenType.LEFT_BRACKET);
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) began[depth++] = line;
    if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) depth--;
    if (depth > MAX_DEPTH) throw new Unreadable(`line ${line}`, "is nested too deeply");
    // The end of a list's item, wanted or not.
    if (depth <= 2) pending = 0;
    const isNumber = token === TokenType.NUMBER;
    parser.write(
      isNumber ? { token: TokenType.STRING, value: tokenizer.written } : { token, value },
    );
  };

  const invalid = (): Unreadable =>
    new Unreadable(
      `line ${line}`,
      "is not valid JSON; look for a comment, or a comma or quote too many or too few",
    );
  for await (const text of source.text()) {
    pending += text.length;
    if (pending > MAX_ITEM_CHARS) throw new Unreadable(`line ${line}`, TOO_LARGE);
    let fault: Unreadable | undefined;
    try {
      for (const [index, part] of text.split("\n").entries()) {
        if (index > 0) {
          tokenizer.write("\n");
          line++;
        }
        tokenizer.write(part);
      }
    } catch (error) {
      fault = error instanceof Unreadable ? error : invalid();
    }
    yield* items.splice(0);
    if (fault) throw fault;
  }
  if (depth > 0) throw new Unreadable(`line ${line}`, "ends before the JSON does");
  try {
    tokenizer.end();
  } catch {
    throw invalid();
  }
}

function listIn(value: Mapping, sections: readonly string[]): [string, unknown[]] | undefined {
  for (const name of sections) if (Array.isArray(value[name])) return [name, value[name]];
  return undefined;
}

function holds({ head }: Source, list: string): boolean {
  return list !== "" && new RegExp(`"${list.split(".").at(-1)}"\\s*:\\s*\\[`).test(head);
}

function* parseYaml(text: string, firstLine: number, sections: readonly string[]): Generator<Item> {
  const lineCounter = new LineCounter();
  const place = (offset = 0): string => `line ${firstLine + lineCounter.linePos(offset).line - 1}`;
  const options = { lineCounter, merge: true, prettyErrors: false, logLevel: "error" } as const;
  for (const document of parseAllDocuments(text, {
    ...options,
    schema: "failsafe",
    customTags: ["null"],
  })) {
    const [error] = document.errors;
    if (error) {
      const cause = error.code.toLowerCase().replaceAll("_", " ");
      throw new Unreadable(place(error.pos[0]), `is not valid YAML (${cause})`);
    }
    for (const section of sections) {
      const { contents } = document;
      const list = section && isMap(contents) ? contents.get(section) : contents;
      if (!isSeq(list) || (section && !isMap(contents))) continue;
      for (const node of list.items.filter(isNode)) {
        const item = { section, place: place(node.range?.[0]) };
        let value: unknown;
        try {
          value = node.toJS(document);
          // Throws for a value that holds itself, which no later check would get to the end of.
          JSON.stringify(value);
        } catch {
          throw new Unreadable(item.place, "has an alias that cannot be expanded; write it out");
        }
        yield { ...item, value };
      }
    }
  }
}

/** A parsed document takes some hundred times its size, so a large one is parsed in parts. */
const YAML_PART_CHARS = 256 * 1024;

async function* lines(source: Source): AsyncGenerator<string[]> {
  let rest = "";
  for await (const text of source.text()) {
    const parts = (rest + text).split("\n");
    rest = parts.pop() ?? "";
    if (rest.length > MAX_ITEM_CHARS) throw new Unreadable("the file", "has a line of over 4 MiB");
    yield parts;
  }
  yield [rest];
}

export async function* yamlItems(
  source: Source,
  sections: readonly string[],
): AsyncGenerator<Item> {
  let [part, firstLine, number] = ["", 1, 0];
  /** The top-level key that the current line is under, and how its list's items start. */
  let section = "";
  let dash: string | undefined;
  let wanted = sections.includes("");
  for await (const batch of lines(source)) {
    for (const line of batch) {
      number++;
      const key = /^["']?(\w[\w-]*)["']?\s*:/.exec(line)?.[1];
      if (key) [section, dash] = [key, undefined];
      dash ??= /^ *- /.exec(line)?.[0];
      if (part.length > YAML_PART_CHARS && (key || (dash && line.startsWith(dash)))) {
        if (wanted) yield* parseYaml(part, firstLine, sections);
        [part, firstLine] = key || !section ? ["", number] : [`${section}:\n`, number - 1];
        wanted = false;
      }
      wanted ||= sections.includes(section) || sections.includes(line.trim().slice(0, -1));
      part += `${line}\n`;
      if (part.length > MAX_ITEM_CHARS) throw new Unreadable(`line ${firstLine}`, TOO_LARGE);
    }
  }
  if (wanted) yield* parseYaml(part, firstLine, sections);
}

/** For where a plain value belongs. `String` would throw on a mapping with its own `toString`. */
export function scalarText(value: unknown): string {
  return typeof value === "object" && value !== null ? "(not text)" : String(value);
}

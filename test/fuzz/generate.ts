/** Seeded input that is mostly valid, so that its one hostile part gets past the first check. */
import fc from "fast-check";

/** FUZZ_SEED=7 FUZZ_SCALE=20 searches elsewhere, and for longer. */
const SEED = Number(process.env.FUZZ_SEED ?? 1);
export const rounds = (usual: number) => usual * Number(process.env.FUZZ_SCALE ?? 1);

export function createDice() {
  const [numbers] = fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), { seed: SEED, numRuns: 1 });
  const below = (count: number): number => numbers.next().value % count;
  return {
    below,
    chance: (percent: number) => below(100) < percent,
    pick: (items) => items[below(items.length)],
  };
}

/** None is a URL or an absolute file name, so nothing is reached through one. */
export const TEXTS = [
  ...["", " ", "\0", "a\0b", "\ud800", "a\udfff", "\r\n", "\u202e", "\ufeff", "\u2028", "İß😀"],
  ...["'", '"', "\\", "\\u0000", "%", "%00", "%zz", "_", "*", "$1", "$&", "{}", "{a,b}", "[", "?"],
  ...["__proto__", "constructor", "toString", "null", "NaN", "-1", "1e999", "..", "=1+1", "<b>"],
  ...["::", "::ffff:1.2.3.4/95", "fe80::1%lo", "0.0.0.0/0", "1.2.3.4/33", "0ms", "999999999d"],
  ...[64, 200, 255, 500, 3000].flatMap((length) => ["x".repeat(length), "界".repeat(length)]),
  `tg_live_${"a".repeat(49)}`,
];
const NUMBERS = [0, -1, 0.5, 2 ** 31, 2 ** 32, 2 ** 53 - 1, -(2 ** 53 - 1), 1e21, 1e308, 5e-324];
const TIMES = [
  ...["1970-01-01", "1970-01-01T00:00:00+23:59", "9999-12-31T23:59:59.999999Z", "0000-01-01"],
  ...["9999-12-31T23:59:59-23:59", "2100-02-30", "2098-12-31T23:59:60Z", "9999-12-31"],
];
const nested = (depth: number) => (depth === 0 ? 1 : { a: nested(depth - 1) });
const SHAPES = [
  null,
  true,
  [],
  {},
  [[]],
  [null],
  nested(13),
  nested(40),
  { toString: 1, valueOf: 1 },
];

export const anything = (dice) => dice.pick(dice.pick([TEXTS, TEXTS, NUMBERS, TIMES, SHAPES]));

/** Tried in turn against a pattern. */
const WORDS = ["word", "1s", "tenant,key", "GET", "123456", "/path"];

/**
 * A value for a JSON Schema, of which `hostility` percent of the leaves are hostile. `known` gives,
 * by a field's name, values that the schema alone does not reveal.
 */
export function generate(schema, context, name = "") {
  const { dice, document, known, hostility } = context;
  const inner = (part, field = name) => generate(part, context, field);
  if (schema.$ref) {
    return inner(
      schema.$ref
        .split("/")
        .slice(1)
        .reduce((at, step) => at[step], document),
    );
  }
  const choices = schema.oneOf ?? schema.anyOf ?? schema.allOf;
  if (choices) return inner(dice.pick(choices));
  const type = [schema.type].flat()[0];
  const hostile = dice.chance(schema.properties || schema.items ? hostility / 4 : hostility);
  if (hostile && dice.chance(25)) return anything(dice);
  if ("const" in schema) return schema.const;
  if (schema.enum) return dice.pick(schema.enum);

  if (type === "object" && !schema.properties) {
    return hostile ? { [dice.pick(TEXTS)]: anything(dice) } : {};
  }
  if (type === "object") {
    const wanted = (field) => schema.required?.includes(field) || dice.chance(35);
    const fields = Object.entries(schema.properties).filter(([field]) => wanted(field));
    return Object.fromEntries(fields.map(([field, part]) => [field, inner(part, field)]));
  }
  if (type === "array") {
    const length = hostile ? dice.pick([0, 2, 17]) : 1;
    return Array.from({ length }, () => inner(schema.items));
  }
  if (type === "boolean") return dice.chance(50);
  if (type === "integer" || type === "number") {
    const { minimum = 1, maximum = 1000 } = schema;
    return hostile
      ? dice.pick([maximum, maximum, ...NUMBERS])
      : dice.pick([minimum, minimum, maximum]);
  }
  if (schema.format === "date-time") return hostile ? dice.pick(TIMES) : "2099-01-01T00:00:00Z";
  if (hostile) return dice.pick(TEXTS);
  if (Object.hasOwn(known, name)) return known[name]();
  return WORDS.find((word) => new RegExp(schema.pattern ?? "").test(word)) ?? "word";
}

/** The text with a few parts cut, repeated or replaced. */
export function mutate(dice, text: string): string {
  const marks = [..."\"',;:@/#&*!|>-[]{}\n\t .0"];
  let result = text;
  for (let edits = 1 + dice.below(3); edits > 0; edits--) {
    const start = dice.below(result.length + 1);
    const end = start + dice.pick([0, 0, 1, 4, 30]);
    const part = result.slice(start, end);
    const added = dice.pick([
      "",
      part + part,
      dice.pick(marks),
      dice.pick(marks),
      dice.pick(TEXTS),
    ]);
    result = result.slice(0, start) + added + result.slice(end);
  }
  return result;
}

/** A copy of a JSON value, with one part at any depth replaced. */
export function corrupt(dice, value) {
  const names = typeof value === "object" && value !== null ? Object.keys(value) : [];
  if (names.length === 0 || dice.chance(10)) return anything(dice);
  const name = dice.pick(names);
  const copy = Array.isArray(value) ? [...value] : { ...value };
  return Object.assign(copy, { [name]: corrupt(dice, value[name]) });
}

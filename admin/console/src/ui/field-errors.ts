import type { FieldError } from "../api/client.ts";

function holdsFields(value: unknown): value is Record<string, unknown> {
  if (Array.isArray(value)) return value.some((item) => typeof item === "object");
  return typeof value === "object" && value !== null;
}

/** The input that holds a field: `scopes[2]` is in `scopes`, while `limits[0].per` has its own. */
function inputFor(field: string, values: object): string | undefined {
  const path: string[] = [];
  let value: unknown = values;
  for (const step of field.split(/[.[\]]+/).filter(Boolean)) {
    if (!holdsFields(value)) break;
    if (!Object.hasOwn(value, step)) return undefined;
    path.push(step);
    value = value[step];
  }
  return holdsFields(value) ? undefined : path.join(".");
}

/** Sorts a 422's errors into those that an input can show, and the rest. */
export function placeErrors(
  errors: FieldError[],
  values: object,
): { byInput: Record<string, string>; rest: string[] } {
  const byInput: Record<string, string> = {};
  const rest: string[] = [];
  for (const { field, message } of errors) {
    const input = inputFor(field, values);
    if (input) byInput[input] ??= message.charAt(0).toUpperCase() + message.slice(1);
    else rest.push(field ? `${field}: ${message}` : message);
  }
  return { byInput, rest };
}

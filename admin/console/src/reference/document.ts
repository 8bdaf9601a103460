/** The parts of OpenAPI 3.1 that the admin API's document uses. */
import type { UseQueryResult } from "@tanstack/react-query";
import { useGet } from "../api/queries.ts";

export interface Schema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  description?: string;
  enum?: unknown[];
  default?: unknown;
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
  allOf?: Schema[];
  oneOf?: Schema[];
  anyOf?: Schema[];
}

interface Content {
  content?: Record<string, { schema?: Schema }>;
}

interface Declared {
  summary?: string;
  tags?: string[];
  security?: Record<string, string[]>[];
  parameters?: {
    name: string;
    in: string;
    required?: boolean;
    description?: string;
    schema: Schema;
  }[];
  requestBody?: Content;
  responses: Record<string, Content>;
}

export interface ApiDocument {
  paths: Record<string, Record<string, Declared>>;
  components: { schemas: Record<string, Schema> };
}

export type Operation = Declared & { method: string; path: string; permissions: string[] };

export interface Field {
  id: string;
  type: string;
  required: boolean;
  about: string;
}

export function useApiDocument(): UseQueryResult<ApiDocument> {
  return useGet<ApiDocument>("/openapi.json");
}

export function operationsOf({ paths }: ApiDocument): Operation[] {
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, declared]) => ({
      ...declared,
      path,
      method: method.toUpperCase(),
      permissions: (declared.security ?? []).flatMap((schemes) => Object.values(schemes).flat()),
    })),
  );
}

/** Follows references, and folds `allOf` into one schema. */
function resolve(api: ApiDocument, { $ref, allOf = [], ...own }: Schema): Schema {
  const target = $ref && api.components.schemas[$ref.split("/").pop() ?? ""];
  const parts = [...(target ? [target] : []), ...allOf]
    .map((part) => resolve(api, part))
    .concat(own);
  return Object.assign({}, ...parts, {
    properties: Object.assign({}, ...parts.map((part) => part.properties)),
    required: parts.flatMap((part) => part.required ?? []),
  });
}

function typeOf(api: ApiDocument, given: Schema): string {
  const schema = resolve(api, given);
  const choices =
    schema.enum?.map((value) => JSON.stringify(value)) ??
    (schema.oneOf ?? schema.anyOf)?.map((choice) => typeOf(api, choice));
  const types = [schema.type ?? "any"].flat().map((type) => {
    if (type === "array") return `list of ${typeOf(api, schema.items ?? {})}`;
    return type === "string" ? (schema.format ?? type) : type;
  });
  return [...new Set(choices ?? types)].join(" | ");
}

export function describeField(
  api: ApiDocument,
  id: string,
  schema: Schema,
  required: boolean,
): Field {
  const { description, default: fallback } = resolve(api, schema);
  const about = [description, fallback !== undefined && `Default: ${JSON.stringify(fallback)}.`]
    .filter(Boolean)
    .join(" ");
  return { id, type: typeOf(api, schema), required, about };
}

const DEEPEST = 3;

/** Every field of a schema, nested ones by their path, such as `data[].limits[].name`. */
export function fieldsOf(api: ApiDocument, given: Schema, path = "", depth = 0): Field[] {
  const { items, oneOf, anyOf, properties = {}, required = [] } = resolve(api, given);
  if (depth === DEEPEST) return [];
  if (items) return fieldsOf(api, items, `${path}[]`, depth);
  const choices = (oneOf ?? anyOf)?.map((choice) => fieldsOf(api, choice, path, depth));
  if (choices) {
    const all = choices.flat();
    return all
      .filter(({ id }, index) => all.findIndex((other) => other.id === id) === index)
      .map((field) => {
        const same = all.filter(({ id }) => id === field.id);
        const type = [...new Set(same.flatMap((other) => other.type.split(" | ")))].join(" | ");
        return {
          ...field,
          type,
          required: same.filter((other) => other.required).length === choices.length,
        };
      });
  }
  return Object.entries(properties).flatMap(([name, schema]) => {
    const id = path ? `${path}.${name}` : name;
    return [
      describeField(api, id, schema, required.includes(name)),
      ...fieldsOf(api, schema, id, depth + 1),
    ];
  });
}

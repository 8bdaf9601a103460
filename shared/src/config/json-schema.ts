import { z } from "zod";
import { configSchema } from "./schema.ts";

/** The config as it is written, for editors. What fields must agree on is for `tollgate check`. */
export function configJsonSchema(): object {
  const schema = z.toJSONSchema(configSchema, {
    io: "input",
    target: "draft-7",
    override({ jsonSchema }) {
      // `oneOrMany` describes itself as the list that it yields.
      if (!jsonSchema.oneOrMany) return;
      const { items, minItems } = jsonSchema;
      for (const field of ["oneOrMany", "type", "items", "minItems"]) delete jsonSchema[field];
      Object.assign(jsonSchema, { anyOf: [items, { type: "array", items, minItems }] });
    },
  });
  return { title: "Tollgate configuration", ...schema };
}

import { expect, test } from "vitest";
import { placeErrors } from "./field-errors.ts";

const values = { name: "", scopes: ["a", "b"], limits: [{ per: "", routes: ["x"] }] };

test.for([
  ["name", "name"],
  ["scopes[1]", "scopes"],
  ["limits[0].per", "limits.0.per"],
  ["limits.0.routes.0", "limits.0.routes"],
])("an error on %s goes to the input %s", ([field, input]) => {
  expect(placeErrors([{ field, message: "is wrong" }], values)).toEqual({
    byInput: { [input]: "Is wrong" },
    rest: [],
  });
});

test.for(["plan", "limits", "limits[0]", "limits[4].per", "constructor"])(
  "an error on %s, which has no input, is still told",
  (field) => {
    expect(placeErrors([{ field, message: "is wrong" }], values)).toEqual({
      byInput: {},
      rest: [`${field}: is wrong`],
    });
  },
);

import type { Limit } from "./words.ts";

/** A limit in the editor, which keeps every field whatever the type. An empty number is "". */
export interface Draft {
  /** Tells rows apart while their names are being typed. */
  row: number;
  name: string;
  type: Limit["type"];
  limit: number | string;
  per: string;
  burst: number | string;
  routes: string[];
  shadow: boolean;
}

export function toDrafts(limits: Limit[] = []): Draft[] {
  return limits.map((limit, row) => ({
    row,
    per: "",
    burst: "",
    routes: [],
    shadow: false,
    ...limit,
  }));
}

export function toLimit({ name, type, limit, per, burst, routes, shadow }: Draft): Limit {
  const common = {
    name,
    limit: Number(limit),
    ...(routes.length > 0 && { routes }),
    ...(shadow && { shadow }),
  };
  switch (type) {
    case "bucket":
      return { ...common, type, per, ...(burst !== "" && { burst: Number(burst) }) };
    case "window":
      return { ...common, type, per };
    case "quota":
      return { ...common, type, per: per === "day" ? "day" : "month" };
    case "concurrency":
      return { ...common, type };
  }
}

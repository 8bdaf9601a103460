import type { HeaderList } from "@tollgate/shared/refusal";
import type { Exchange } from "../exchange.ts";
import type { Destination } from "./destination.ts";
import { connectionOptions, describesClient, fold, withoutFields } from "./fields.ts";

const CREDENTIALS = ["authorization", "x-api-key", "cookie"];

/**
 * The client's trailers that go upstream. Some servers merge them into the headers, so none may have
 * a name that the gateway controls there, or one that holds a credential.
 */
export function requestTrailers(
  { req }: Exchange,
  { route, reserved, requestRules }: Destination,
): HeaderList {
  const named = connectionOptions(req.headers.connection) ?? [];
  const barred = [...CREDENTIALS, ...named, "trailer", route.keyHeader ?? ""].map(fold);
  return withoutFields(req.rawTrailers, (lower) => {
    const name = fold(lower);
    if (reserved.has(name) || requestRules?.replaced.has(name)) return true;
    return name.startsWith("x-identity-") || describesClient(name) || barred.includes(name);
  });
}

import { z } from "zod";
import type { ListenAddress } from "../http/listen.ts";

const LISTEN_HINT = "must be a port or host:port, such as 8080, 0.0.0.0:8080 or [::1]:8080";

export const listenAddress: z.ZodType<ListenAddress, string | number> = z
  .union([z.string(), z.number()], LISTEN_HINT)
  .transform((value, context) => {
    const match = /^(?:(?:\[([0-9A-Fa-f:.]+)\]|([\w.-]+)):)?(\d{1,5})$/.exec(String(value));
    if (match && Number(match[3]) <= 65_535) {
      return { host: match[1] ?? match[2] ?? "127.0.0.1", port: Number(match[3]) };
    }
    context.addIssue({ code: "custom", message: LISTEN_HINT });
    return z.NEVER;
  });

export const httpUrl = z
  .string()
  .refine((text) => /^https?:\/\/[^/]/i.test(text) && URL.canParse(text), {
    error: "must be an http:// or https:// URL, such as http://127.0.0.1:3000",
    abort: true,
  })
  .refine((text) => !/^[^/]*\/\/[^/]*@/.test(text), "must not hold a user name or password");

export const headerName = z
  .string()
  .regex(/^[!#$%&'*+.^_`|~0-9A-Za-z-]+$/, "must be a header name, such as X-Team");

export const headerValue = z.string().regex(/^[\t\x20-\x7e]*$/, "must be ASCII text on one line");

/** A file's path. The loader makes it absolute, relative to the config file. */
export const filePath = z.string().min(1);

/** Takes one value where a list is meant, and always gives a list. */
export function oneOrMany<T extends z.ZodType>(item: T): z.ZodType<z.output<T>[]> {
  return z.preprocess(
    (value) => (Array.isArray(value) || value === undefined ? value : [value]),
    z.array(item).min(1).meta({ oneOrMany: true }),
  );
}

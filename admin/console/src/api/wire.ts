import type { z } from "zod";

/** A server type as JSON delivers it. */
export type Wire<T> = T extends Date
  ? string
  : T extends object
    ? { [K in keyof T]: Wire<T[K]> }
    : T;

/** What a call answers, from the server's schema. */
export type Answer<Schema extends z.ZodType> = Wire<z.output<Schema>>;

/** What a call takes, from the server's schema. */
export type Body<Schema extends z.ZodType> = z.input<Schema>;

export type { Page } from "../../../src/api/paging.ts";

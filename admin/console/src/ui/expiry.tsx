import { NativeSelect, type NativeSelectProps } from "@mantine/core";
import type { ReactNode } from "react";
import { plural } from "./format.ts";

const DAYS = [1, 7, 30, 90, 365];
export const NEVER = "never";
export const UNCHANGED = "unchanged";

/** What an `ExpiryInput`'s value adds to a body. */
export function expiryOf(value: string): { expiresAt?: null; expiresInDays?: number } {
  if (value === UNCHANGED) return {};
  return value === NEVER ? { expiresAt: null } : { expiresInDays: Number(value) };
}

export function ExpiryInput({
  most,
  editing,
  ...input
}: NativeSelectProps & { most?: number; editing?: boolean }): ReactNode {
  const days = most ? [...DAYS.filter((day) => day < most), most] : DAYS;
  const data = [
    ...(editing ? [{ value: UNCHANGED, label: "As it is" }] : []),
    ...(most ? [] : [{ value: NEVER, label: "Never" }]),
    ...days.map((day) => ({ value: String(day), label: `In ${plural(day, "day")}` })),
  ];
  return <NativeSelect label="Expires" data={data} {...input} />;
}

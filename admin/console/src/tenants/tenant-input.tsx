import { Autocomplete, type AutocompleteProps } from "@mantine/core";
import { useDebouncedValue } from "@mantine/hooks";
import type { ReactNode } from "react";
import { useGet } from "../api/queries.ts";
import type { Page } from "../api/wire.ts";
import type { Tenant } from "./types.ts";

/** Takes a tenant's id, and suggests some from the server, since there may be too many to list. */
export function TenantInput(props: AutocompleteProps): ReactNode {
  const [search] = useDebouncedValue(props.value?.trim(), 200);
  const found = useGet<Page<Tenant>>("/v1/tenants", { q: search, limit: 6 }).data?.data ?? [];
  const ids = found.map(({ id }) => id);
  return (
    <Autocomplete
      label="Tenant"
      maxLength={64}
      data={ids.includes(props.value ?? "") ? [] : ids}
      filter={({ options }) => options}
      openOnFocus={false}
      renderOption={({ option }) =>
        `${option.value} · ${found.find(({ id }) => id === option.value)?.name}`
      }
      {...props}
    />
  );
}

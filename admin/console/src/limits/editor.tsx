import {
  ActionIcon,
  Button,
  Group,
  NativeSelect,
  NumberInput,
  Paper,
  SimpleGrid,
  Stack,
  Switch,
  TagsInput,
  Text,
  TextInput,
} from "@mantine/core";
import type { UseFormReturnType } from "@mantine/form";
import { Plus, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { useRoutes } from "../explain/routes.ts";
import { type Draft, toLimit } from "./draft.ts";
import { describeLimit } from "./words.ts";

const MOST_LIMITS = 16;

const TYPES: Record<Draft["type"], { label: string; per: string }> = {
  bucket: { label: "Steady rate", per: "1m" },
  window: { label: "Sliding window", per: "1h" },
  quota: { label: "Calendar quota", per: "month" },
  concurrency: { label: "Concurrency", per: "" },
};

interface RowProps {
  draft: Draft;
  number: number;
  input(field: keyof Draft, type?: "checkbox"): object;
  onChange(draft: Draft): void;
  onRemove(): void;
  note?: ReactNode;
}

function Row({ draft, number, input, onChange, onRemove, note }: RowProps): ReactNode {
  const routes = useRoutes().data?.data.map(({ name }) => name);
  const { type } = draft;
  return (
    <Paper withBorder p="md" role="group" aria-label={`Limit ${number}`}>
      <Stack gap="sm">
        <Group justify="space-between" wrap="nowrap" align="flex-start">
          <div aria-live="polite">
            <Text fw={550}>
              {draft.limit === "" ? "Give the limit a size." : describeLimit(toLimit(draft))}
            </Text>
            {draft.shadow && <Text c="dimmed">It only counts, and refuses nothing. {note}</Text>}
          </div>
          <ActionIcon
            variant="subtle"
            color="gray"
            aria-label={`Remove limit ${number}`}
            onClick={onRemove}
          >
            <Trash2 size={16} />
          </ActionIcon>
        </Group>
        <SimpleGrid type="container" cols={{ base: 2, "640px": 5 }} spacing="sm">
          <TextInput label="Name" required {...input("name")} />
          <NativeSelect
            label="Kind"
            value={type}
            data={Object.entries(TYPES).map(([value, { label }]) => ({ value, label }))}
            onChange={(event) => {
              const chosen = event.currentTarget.value as Draft["type"];
              onChange({ ...draft, type: chosen, per: TYPES[chosen].per });
            }}
          />
          <NumberInput label="Requests" required {...input("limit")} />
          {type === "quota" && (
            <NativeSelect label="Per" data={["day", "month"]} {...input("per")} />
          )}
          {(type === "bucket" || type === "window") && (
            <TextInput label="Per" required placeholder="1s, 1m, 1h, 1d" {...input("per")} />
          )}
          {type === "bucket" && (
            <NumberInput label="Burst" placeholder={String(draft.limit)} {...input("burst")} />
          )}
        </SimpleGrid>
        <Group align="flex-end">
          <TagsInput
            label="Routes"
            placeholder={draft.routes.length > 0 ? "" : "Every route"}
            data={routes}
            flex="1 1 14rem"
            {...input("routes")}
          />
          <Switch label="Shadow: count, but never refuse" mb={8} {...input("shadow", "checkbox")} />
        </Group>
      </Stack>
    </Paper>
  );
}

interface Props<Values> {
  form: UseFormReturnType<Values>;
  /** More to say about a shadow limit, by its name. */
  note?(name: string): ReactNode;
}

/** Edits the `limits` of any form, and says in words what each one means. */
export function LimitsEditor<Values extends { limits: Draft[] }>({
  form,
  note,
}: Props<Values>): ReactNode {
  const { limits } = form.values;
  function set(next: Draft[]): void {
    form.setValues((values) => ({ ...values, limits: next }));
    form.clearErrors();
  }
  function add(): void {
    const row = Math.max(-1, ...limits.map((draft) => draft.row)) + 1;
    const name = limits.length === 0 ? "rate" : "";
    set([
      ...limits,
      { row, name, type: "bucket", limit: 60, per: "1m", burst: "", routes: [], shadow: false },
    ]);
  }
  return (
    <Stack gap="sm">
      {limits.map((draft, index) => (
        <Row
          key={draft.row}
          draft={draft}
          number={index + 1}
          note={note?.(draft.name)}
          input={(field, type) =>
            form.getInputProps(`limits.${index}.${field}`, { type: type ?? "input" })
          }
          onChange={(changed) => set(limits.with(index, changed))}
          onRemove={() => set(limits.toSpliced(index, 1))}
        />
      ))}
      <Group>
        <Button
          variant="default"
          leftSection={<Plus size={16} />}
          disabled={limits.length >= MOST_LIMITS}
          onClick={add}
        >
          Add a limit
        </Button>
      </Group>
    </Stack>
  );
}

import { Accordion, Button, Group, Paper, Stack, Text, Title } from "@mantine/core";
import { SearchX } from "lucide-react";
import { type ReactNode, useState } from "react";
import { SearchBox } from "../ui/filters.tsx";
import { inWords } from "../ui/format.ts";
import { Page, Section } from "../ui/page.tsx";
import { Copyable } from "../ui/secret.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { Rows } from "../ui/table.tsx";
import { Codes, Dim, Facts, Tag } from "../ui/values.tsx";
import {
  type ApiDocument,
  describeField,
  type Field,
  fieldsOf,
  type Operation,
  operationsOf,
  useApiDocument,
} from "./document.ts";

const JSON_TYPE = "application/json";
const METHOD_COLORS: Record<string, string> = {
  GET: "blue",
  POST: "teal",
  PATCH: "yellow",
  DELETE: "red",
};

function Fields({
  title,
  fields,
  sent,
}: {
  title: string;
  fields: Field[];
  sent?: boolean;
}): ReactNode {
  if (fields.length === 0) return null;
  return (
    <div>
      <Title order={3} mb={6}>
        {title}
      </Title>
      <Paper withBorder>
        <Rows
          label={title}
          rows={fields}
          columns={[
            {
              title: "Field",
              cell: ({ id, required }) => (
                <>
                  <Text span ff="monospace">
                    {id}
                  </Text>{" "}
                  {sent && required && <Tag>required</Tag>}
                </>
              ),
            },
            { title: "Type", cell: ({ type }) => <Dim>{type}</Dim> },
            { title: "Notes", cell: ({ about }) => about },
          ]}
        />
      </Paper>
    </div>
  );
}

function Details({ api, operation }: { api: ApiDocument; operation: Operation }): ReactNode {
  const { method, path, parameters = [], requestBody, responses, permissions } = operation;
  const [status, answer] = Object.entries(responses)[0] ?? [];
  const body = fieldsOf(api, requestBody?.content?.[JSON_TYPE]?.schema ?? {});
  const needed = body.filter(({ id, required }) => required && !id.includes("."));
  const sample = JSON.stringify(
    Object.fromEntries(needed.map(({ id, type }) => [id, `<${type.replaceAll('"', "")}>`])),
  );
  const curl = [
    `curl ${method === "GET" ? "" : `-X ${method} `}'${location.origin}${path}'`,
    '-H "Authorization: Bearer $TOLLGATE_ADMIN_TOKEN"',
    ...(needed.length > 0 ? [`-d '${sample}'`] : []),
  ];
  const given = parameters.map(({ name, schema, description, required, in: place }) =>
    describeField(api, `${name} (${place})`, { description, ...schema }, required ?? false),
  );
  return (
    <Stack>
      <Facts of={{ "Needs the scope": <Codes values={permissions} />, "Answers with": status }} />
      <Copyable label="Example" value={curl.join(" \\\n  ")} />
      <Fields title="Parameters" fields={given} sent />
      <Fields title="Body" fields={body} sent />
      <Fields title="Answer" fields={fieldsOf(api, answer?.content?.[JSON_TYPE]?.schema ?? {})} />
    </Stack>
  );
}

function Operations({ api, search }: { api: ApiDocument; search: string }): ReactNode {
  const [open, setOpen] = useState<string | null>(null);
  const found = operationsOf(api).filter(({ method, path, summary }) =>
    `${method} ${path} ${summary}`.toLowerCase().includes(search.toLowerCase()),
  );
  if (found.length === 0) return <Empty icon={SearchX} title="No call matches" />;
  const tagOf = ({ tags }: Operation): string => tags?.[0] ?? "other";
  return [...new Set(found.map(tagOf))].map((tag) => (
    <Section key={tag} title={inWords(tag)}>
      <Accordion variant="contained" value={open} onChange={setOpen} transitionDuration={0}>
        {found
          .filter((operation) => tagOf(operation) === tag)
          .map((operation) => {
            const { method, path, summary } = operation;
            const value = method + path;
            return (
              <Accordion.Item
                key={value}
                value={value}
                bg="var(--mantine-color-body)"
                style={{ borderColor: "var(--line)" }}
              >
                <Accordion.Control>
                  <Group component="span" gap="xs">
                    <Text span w={84} display="flex">
                      <Tag color={METHOD_COLORS[method] ?? "gray"}>{method}</Tag>
                    </Text>
                    <Text span ff="monospace">
                      {path}
                    </Text>
                    <Text span c="dimmed">
                      {summary}
                    </Text>
                  </Group>
                </Accordion.Control>
                <Accordion.Panel>
                  {open === value && <Details api={api} operation={operation} />}
                </Accordion.Panel>
              </Accordion.Item>
            );
          })}
      </Accordion>
    </Section>
  ));
}

export function ReferencePage(): ReactNode {
  const [search, setSearch] = useState("");
  return (
    <Page
      title="API reference"
      about="Whatever this console does, a script can do with an admin token."
      actions={
        <Button component="a" href="/openapi.json" download variant="default">
          Download OpenAPI
        </Button>
      }
    >
      <Group>
        <SearchBox label="Search calls" value={search} onChange={setSearch} />
      </Group>
      <Loaded query={useApiDocument()}>{(api) => <Operations api={api} search={search} />}</Loaded>
    </Page>
  );
}

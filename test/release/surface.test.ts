import { readFileSync, writeFileSync } from "node:fs";
import { ERROR_STATUS } from "@tollgate/admin/api/problems";
import { createProgram } from "@tollgate/cli/program";
import { configJsonSchema } from "@tollgate/shared/config/json-schema";
import { REFUSAL_STATUS } from "@tollgate/shared/refusal";
import { describe, expect, onTestFinished, test } from "vitest";
import { send } from "../harness/client.ts";
import { needs } from "../harness/programs.ts";
import { testScene } from "../harness/scene.ts";
import { spawnTollgate } from "../harness/tollgate.ts";

const RECORD = new URL("surface.txt", import.meta.url);
const SDK = new URL("../../sdk/", import.meta.url);

/** A line for each field and each allowed value of a JSON Schema. A named schema stands by its name. */
function* fields(at: string, schema) {
  if (typeof schema !== "object" || schema === null) return;
  if (schema.$ref) yield `${at} is ${schema.$ref.split("/").at(-1)}`;
  for (const value of schema.enum ?? ("const" in schema ? [schema.const] : []))
    yield `${at} = ${value}`;
  for (const [name, inner] of Object.entries(schema.properties ?? {})) {
    yield `${at}.${name}`;
    yield* fields(`${at}.${name}`, inner);
  }
  yield* fields(`${at}[]`, schema.items);
  yield* fields(`${at}.*`, schema.additionalProperties);
  for (const inner of ["anyOf", "oneOf", "allOf"].flatMap((kind) => schema[kind] ?? []))
    yield* fields(at, inner);
}

function* api({ paths, components }) {
  for (const [name, schema] of Object.entries(components.schemas))
    yield* fields(`schema ${name}`, schema);
  for (const [path, methods] of Object.entries(paths)) {
    for (const [method, operation] of Object.entries(methods)) {
      const at = `api ${operation.operationId}`;
      yield `${at} ${method.toUpperCase()} ${path}`;
      for (const parameter of operation.parameters ?? []) {
        yield `${at} ${parameter.in}.${parameter.name}`;
        yield* fields(`${at} ${parameter.in}.${parameter.name}`, parameter.schema);
      }
      const { default: _errors, ...answers } = operation.responses;
      for (const [part, message] of Object.entries({ body: operation.requestBody, ...answers })) {
        for (const { schema } of Object.values(message?.content ?? {}))
          yield* fields(`${at} ${part}`, schema);
      }
    }
  }
}

function* commands(command, at = "command") {
  const name = `${at} ${command.name()}`;
  yield name;
  for (const option of command.options) {
    for (const flag of [option.long, option.short, option.envVar])
      if (flag) yield `${name} ${flag}`;
  }
  for (const inner of command.commands) yield* commands(inner, name);
}

function sdkExports() {
  const { exports } = JSON.parse(readFileSync(new URL("package.json", SDK), "utf8"));
  const entries = Object.entries(exports).filter(([, target]) => !String(target).endsWith(".json"));
  return entries.flatMap(([entry, target]) => {
    const source = new URL(
      (target.default ?? target).replace("dist/", "src/").replace(/js$/, "ts"),
      SDK,
    );
    // Read from the text, since types leave no trace at run time.
    const text = readFileSync(source, "utf8");
    const declared = text.matchAll(
      /^export (?:async )?(?:interface|type|function|class|const) (\w+)/gm,
    );
    const listed = text.matchAll(/^export (?:type )?\{([^}]*)\}/gm);
    const names = [...declared, ...listed].flatMap(([, list]) => list.match(/\w+(?=\s*(?:,|$))/g));
    return names.map((name) => `sdk ${entry} ${name}`);
  });
}

async function metricNames(processes) {
  const pages = await Promise.all(processes.map(({ urls }) => send(`${urls.metrics}/metrics`)));
  return pages.flatMap(({ text }) =>
    Array.from(text.matchAll(/^# TYPE (tollgate_.*)$/gm), ([, line]) => `metric ${line}`),
  );
}

describe.runIf(needs("postgres", "redis-server"))("the public surface", () => {
  test("has lost nothing that was recorded, and all of it is recorded", async () => {
    const scene = await testScene({
      mode: "production",
      gateways: 0,
      config: { listen: { portal: 0 } },
    });
    const gateway = spawnTollgate(["gateway", "--workers", "1", "-c", scene.configFile], {
      env: scene.env,
    });
    onTestFinished(async () => void (await gateway.stop()));
    await gateway.ready();

    const present = new Set([
      ...api((await scene.admin("GET", "/openapi.json")).json),
      ...fields("config", configJsonSchema()),
      ...commands(createProgram({})),
      ...Object.entries(REFUSAL_STATUS).map(([code, status]) => `refusal ${code} ${status}`),
      ...Object.entries(ERROR_STATUS).map(([code, status]) => `error ${code} ${status}`),
      ...(await metricNames([gateway, scene.adminProcess])),
      ...sdkExports(),
    ]);
    const recorded = new Set(readFileSync(RECORD, "utf8").split("\n").filter(Boolean));
    const removed = [...recorded].filter((line) => !present.has(line));
    expect(removed, "users' programs rely on these").toEqual([]);

    // Only after that check, so that recording can add a line and never drop one.
    if (import.meta.env.MODE === "record")
      writeFileSync(RECORD, `${[...present].sort().join("\n")}\n`);
    else
      expect(
        [...present].filter((line) => !recorded.has(line)),
        "run `pnpm surface`",
      ).toEqual([]);
  });
});

/**
 * Follows the Dockerfile without Docker. Each stage is a directory that stands for its root, and
 * this machine's Node stands for the base image's. An instruction not known here is an error.
 */
import { chmodSync, cpSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, posix } from "node:path";
import { fileURLToPath } from "node:url";
import { runProcess, startProcess } from "../harness/process.ts";
import { scratchDir } from "../harness/scratch.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const read = (path: string) => readFileSync(join(ROOT, path), "utf8");
const isRoot = process.getuid?.() === 0;

const linesOf = (text: string) =>
  text
    .replace(/\\\n/g, " ")
    .split("\n")
    .filter((line) => line.trim() && !line.startsWith("#"));

/** The stages, with their settings and the steps that make their files. */
export function readDockerfile() {
  const stages = [];
  for (const line of linesOf(read("Dockerfile"))) {
    const [, verb, rest] = /^(\w+)\s+(.*)$/.exec(line);
    const words = rest.split(/\s+/);
    const stage = stages.at(-1);
    if (verb === "FROM")
      stages.push({ base: words[0], name: words[2], cwd: "/", env: {}, steps: [] });
    else if (verb === "WORKDIR") stage.cwd = rest;
    else if (verb === "ENV")
      Object.assign(stage.env, Object.fromEntries(words.map((w) => w.split("="))));
    else if (verb === "USER") stage.user = rest.split(":").map(Number);
    else if (verb === "EXPOSE") stage.ports = words.map(Number);
    else if (verb === "COPY" || verb === "RUN") stage.steps.push({ verb, words, cwd: stage.cwd });
    else if (["ENTRYPOINT", "CMD", "HEALTHCHECK"].includes(verb)) {
      stage[verb.toLowerCase()] = JSON.parse(rest.slice(rest.indexOf("[")));
    } else throw new Error(`No stand-in for ${verb}`);
  }
  return stages;
}

/** As in Docker, the last line that matches a path or one of its parents decides. */
export function inContext(path: string) {
  const deciding = linesOf(read(".dockerignore")).findLast((line) => {
    const pattern = line
      .replace(/^!/, "")
      .replace(/\*\*\/|\*|\./g, (part) => ({ "**/": "(.*/)?", "*": "[^/]*", ".": "\\." })[part]);
    return new RegExp(`^${pattern}(/|$)`).test(path);
  });
  return deciding?.startsWith("!") ?? true;
}

async function copyContext() {
  const context = scratchDir("context");
  const listed = await runProcess("git", ["ls-files", "-zco", "--exclude-standard"], { cwd: ROOT });
  for (const path of listed.split("\0").filter((path) => path && inContext(path))) {
    if (existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(context, path));
  }
  return context;
}

export async function buildImage() {
  const context = await copyContext();
  const stages = readDockerfile();
  // Without what a package manager or the test runner adds, the checkout's own tools included.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(NODE_(ENV|PATH)|npm_(?!config_reg))/.test(name),
    ),
  );
  env.PATH = env.PATH.split(":")
    .filter((dir) => !dir.includes("node_modules"))
    .join(":");

  for (const stage of stages) {
    const root = scratchDir("stage");
    stage.root = root;
    chmodSync(root, 0o755);
    mkdirSync(join(root, "usr/local/bin"), { recursive: true });
    for (const { verb, words, cwd: inside } of stage.steps) {
      const cwd = join(root, inside);
      mkdirSync(cwd, { recursive: true });
      if (verb === "RUN") {
        const script = words.map((word) => (word.startsWith("/") ? `'${root}${word}'` : word));
        const prelude = isRoot ? "" : "chown() { :; }; ";
        await runProcess("sh", ["-c", prelude + script.join(" ")], { cwd, env });
        continue;
      }
      const from = /^--from=(.*)/.exec(words[0])?.[1];
      const base = from ? stages.find(({ name }) => name === from).root : context;
      const to = words.at(-1);
      for (const source of words.slice(from ? 1 : 0, -1)) {
        const target = join(
          root,
          posix.resolve(inside, to),
          to.endsWith("/") ? basename(source) : "",
        );
        await runProcess("cp", ["-RP", `${base}/${source}`, target]);
      }
    }
  }

  const image = stages.at(-1);
  const [uid, gid] = image.user;
  /** Runs a command as a container would: as the image's user, with its variables alone. */
  function exec([command, ...args]: string[], variables: object) {
    const PATH = `${image.root}/usr/local/bin:${dirname(process.execPath)}`;
    return startProcess(command, args, {
      ...(isRoot && { uid, gid }),
      cwd: join(image.root, image.cwd),
      env: { PATH, ...image.env, ...variables },
    });
  }
  return {
    ...image,
    run: (variables: object, args = image.cmd) => exec([...image.entrypoint, ...args], variables),
    healthy: async (variables: object) =>
      (await exec(image.healthcheck, variables).exited).code === 0,
  };
}

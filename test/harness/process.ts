import { execFileSync, type SpawnOptions, spawn } from "node:child_process";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export type Child = ReturnType<typeof startProcess>;
type Exit = { code: number | null; signal: NodeJS.Signals | null };

/** Spawns a program and collects its output. If a test forgets it, the end of the run stops it. */
export function startProcess(
  command: string,
  args: string[],
  { input, ...options }: SpawnOptions & { input?: string | Buffer } = {},
) {
  const child = spawn(command, args, { ...options, stdio: "pipe" });
  const text = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].setEncoding("utf8").on("data", (chunk) => {
      text[stream] += chunk;
    });
  }
  child.on("error", (error) => {
    text.stderr += error.message;
  });
  // A program may exit without reading its input.
  child.stdin.on("error", () => {}).end(input);

  const register = process.env.TOLLGATE_TEST_PIDS;
  if (register && child.pid) {
    const entry = join(register, String(child.pid));
    writeFileSync(entry, "");
    child.once("exit", () => rmSync(entry, { force: true }));
  }

  let running = true;
  const exited = new Promise<Exit>((resolve) => {
    child.once("close", (code, signal) => {
      running = false;
      resolve({ code, signal });
    });
  });
  const output = () => text.stdout + text.stderr;

  /** Signals the program and its children, such as Postgres's backends or nginx's workers. */
  function signalAll(signal: NodeJS.Signals) {
    if (child.pid && child.exitCode === null && !child.signalCode) signalFamily(child.pid, signal);
  }

  /** Polls until `check` gives something truthy. Fails with the output if the program ends first. */
  async function waitFor<T>(check: () => T | Promise<T>, timeoutMs = 60_000) {
    const deadline = Date.now() + timeoutMs;
    for (;;) {
      const wasRunning = running;
      const result = await check();
      if (result) return result;
      if (!wasRunning || Date.now() > deadline) {
        const what = wasRunning ? "kept us waiting" : "exited";
        throw new Error(`${basename(command)} ${what}:\n${output().slice(-4000)}`);
      }
      await sleep(20);
    }
  }

  return {
    pid: child.pid,
    /** Resolves once the program has ended and all its output is in. */
    exited,
    get running() {
      return running;
    },
    stdout: () => text.stdout,
    stderr: () => text.stderr,
    output,
    waitFor,
    waitForOutput: (pattern: RegExp, timeoutMs?: number) =>
      waitFor(() => output().match(pattern), timeoutMs),
    signal: (signal: NodeJS.Signals) => void child.kill(signal),
    pause: () => signalAll("SIGSTOP"),
    resume: () => signalAll("SIGCONT"),
    kill() {
      signalAll("SIGKILL");
      return exited;
    },
    /** Asks the program to end, paused or not, and kills it if it takes too long. */
    async stop(signal: NodeJS.Signals = "SIGTERM", graceMs = 15_000) {
      signalAll("SIGCONT");
      child.kill(signal);
      const timer = setTimeout(() => signalAll("SIGKILL"), graceMs);
      return exited.finally(() => clearTimeout(timer));
    },
  };
}

/** Runs a program to its end and returns what it printed; throws unless it exits with 0. */
export async function runProcess(...spec: Parameters<typeof startProcess>) {
  const child = startProcess(...spec);
  const { code } = await child.exited;
  if (code !== 0) throw new Error(`${basename(spec[0])} failed:\n${child.output()}`);
  return child.stdout();
}

/** Kills what `startProcess` started in this run and nobody stopped. */
export function killLeftovers(register: string) {
  for (const pid of readdirSync(register)) signalFamily(Number(pid), "SIGKILL");
}

// Postgres gives each backend a process group of its own, so children are found by their parent.
function signalFamily(parent: number, signal: NodeJS.Signals) {
  // Stopped first, so that it forks nothing after the list is taken.
  if (signal !== "SIGCONT") send(parent, "SIGSTOP");
  const table = execFileSync("ps", ["-A", "-o", "pid=", "-o", "ppid="], { encoding: "utf8" });
  for (const line of table.trim().split("\n")) {
    const [pid, ppid] = line.trim().split(/\s+/).map(Number);
    if (ppid === parent) send(pid, signal);
  }
  send(parent, signal);
}

function send(pid: number, signal: NodeJS.Signals) {
  try {
    process.kill(pid, signal);
  } catch (error) {
    if (error.code !== "ESRCH") throw error;
  }
}

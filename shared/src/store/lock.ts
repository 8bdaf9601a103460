// Node has no flock, and a pid file cannot tell a dead holder from a new process with its pid. So
// the holder listens on a Unix socket, which the kernel closes however the process ends.
//
// The lock is the folder `lock`, with that one socket in it. A contender prepares a folder of its
// own and renames it to `lock`, which succeeds only while `lock` is absent or empty. Socket names
// are never reused, so clearing away a dead one cannot remove a live one.
import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdir, readdir, realpath, rename, rm, symlink } from "node:fs/promises";
import { connect, createServer, type Server } from "node:net";
import { join } from "node:path";
import { OperatorError } from "../errors.ts";

/** macOS allows 103 bytes, Linux 107. Node cuts a longer path short without a word. */
const MAX_SOCKET_PATH = 103;

/** Takes the directory for this process, and returns the function that gives it up. */
export async function lockDirectory(dir: string): Promise<() => Promise<void>> {
  const server = createServer((socket) => socket.destroy()).unref();
  const close = async (): Promise<void> => void (await once(server.close(), "close"));
  if (process.platform === "win32") return lockByPipe(dir, server).then(() => close);

  const name = `${process.pid}-${randomBytes(6).toString("hex")}`;
  const own = `lock.${name}`;
  const lock = join(dir, "lock");
  const tooLong = Buffer.byteLength(join(dir, own, name)) > MAX_SOCKET_PATH;
  const shortDir = tooLong ? `/tmp/tollgate-${name}` : dir;
  try {
    if (tooLong) await symlink(dir, shortDir);
    await mkdir(join(dir, own));
    await once(server.listen(join(shortDir, own, name)), "listening");
    while (!(await renameIfFree(join(dir, own), lock))) {
      for (const holder of await readdir(lock)) {
        if (await isListening(join(shortDir, "lock", holder))) throw inUse(dir, holder);
        await rm(join(lock, holder), { force: true });
      }
    }
  } catch (error) {
    await close();
    await rm(join(dir, own), { recursive: true, force: true }).catch(() => {});
    throw error;
  } finally {
    if (tooLong) await rm(shortDir, { force: true });
  }
  return async () => {
    await close();
    await rm(join(lock, name), { force: true });
  };
}

/** Windows has named pipes instead, and lets only one process have a name. */
async function lockByPipe(dir: string, server: Server): Promise<void> {
  const id = createHash("sha256").update((await realpath(dir)).toLowerCase());
  try {
    await once(server.listen(`\\\\.\\pipe\\tollgate-${id.digest("hex")}`), "listening");
  } catch (error) {
    throw hasCode(error, "EADDRINUSE") ? inUse(dir) : error;
  }
}

async function renameIfFree(from: string, to: string): Promise<boolean> {
  try {
    await rename(from, to);
    return true;
  } catch (error) {
    if (hasCode(error, "ENOTEMPTY", "EEXIST")) return false;
    throw error;
  }
}

/** The kernel accepts for a frozen holder too. Any doubtful answer counts as a live one. */
async function isListening(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, "connect");
    return true;
  } catch (error) {
    return !hasCode(error, "ECONNREFUSED", "ENOENT", "ENOTSOCK");
  } finally {
    socket.destroy();
  }
}

function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && "code" in error && codes.includes(String(error.code));
}

function inUse(dir: string, holder = ""): OperatorError {
  const pid = /^\d+/.exec(holder)?.[0];
  return new OperatorError(
    `The data directory ${dir} is in use by another Tollgate process${pid ? ` (pid ${pid})` : ""}: stop that one, or choose another --data-dir.`,
  );
}

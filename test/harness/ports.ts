import { randomInt } from "node:crypto";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer } from "node:net";

// Below every system's ephemeral range, as are the Redis Cluster bus ports 10,000 higher.
const FIRST = 12_000;
const END = 22_000;

/**
 * A loopback TCP port that stays this process's own, even while nothing listens on it. The claim
 * is the UDP port of the same number: every other test process sees it, and it ends with this one.
 */
export async function freePort() {
  for (let attempt = 0; attempt < 200; attempt++) {
    const port = randomInt(FIRST, END);
    const claim = createSocket("udp4").unref();
    try {
      await once(claim.bind(port, "127.0.0.1"), "listening");
      const probe = createServer().listen(port, "127.0.0.1");
      await once(probe, "listening");
      await once(probe.close(), "close");
      return port;
    } catch {
      claim.close();
    }
  }
  throw new Error(`No free port between ${FIRST} and ${END}`);
}

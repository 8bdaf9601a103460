import type { ListenAddress } from "../http/listen.ts";
import { httpUrl } from "./fields.ts";
import type { ConfigProblem } from "./problems.ts";
import type { Config } from "./schema.ts";

export type PlaneName = "gateway" | "admin";

function overlap(a: ListenAddress, b: ListenAddress): boolean {
  const hosts = [a, b].map(({ host }) => (host === "localhost" ? "127.0.0.1" : host));
  const everyIpv4 = hosts.includes("0.0.0.0") && !hosts.some((host) => host.includes(":"));
  const shared = hosts[0] === hosts[1] || hosts.includes("::") || everyIpv4;
  return shared && a.port === b.port && a.port !== 0;
}

/** Only the listeners of one process can clash: the other plane may be on another machine. */
export function checkListeners(
  listen: Config["listen"],
  planes: readonly PlaneName[],
): ConfigProblem[] {
  const used = Object.entries(listen).filter(([name]) => {
    const owner = name === "gateway" || name === "forwardAuth" ? "gateway" : "admin";
    return name === "metrics" || planes.includes(owner);
  });
  return used.flatMap(([name, address], index) => {
    const rival = used.slice(0, index).find(([, other]) => overlap(address, other));
    if (!rival) return [];
    const message = `uses port ${address.port}, as listen.${rival[0]} does; give each its own`;
    return { path: ["listen", name], message };
  });
}

export function checkIssuers({ issuers }: Config["jwt"], ownIssuer?: string): ConfigProblem[] {
  return issuers.flatMap(({ issuer, jwksUrl }, index) => {
    const path = ["jwt", "issuers", index, "issuer"];
    if (issuer === ownIssuer) {
      return { path, message: "is the same as identity.issuer; change one of them" };
    }
    if (issuers.findIndex((other) => other.issuer === issuer) < index) {
      return { path, message: "is listed twice; use one entry, with a list as its audience" };
    }
    if (!jwksUrl && !httpUrl.safeParse(issuer).success) {
      return { path, message: "is not a URL, so its keys cannot be discovered; add jwksUrl" };
    }
    return [];
  });
}

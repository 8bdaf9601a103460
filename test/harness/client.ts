import http, { type IncomingHttpHeaders } from "node:http";
import https from "node:https";

export interface SendOptions extends Omit<https.RequestOptions, "headers"> {
  /** A flat list (name, value, name, value) keeps order, case and repeats. */
  headers?: http.OutgoingHttpHeaders | string[];
  body?: string | Buffer;
  json?: unknown;
  /** Sent as X-API-Key. */
  key?: string;
}

export interface Answer {
  status: number;
  statusText: string;
  headers: IncomingHttpHeaders;
  rawHeaders: string[];
  trailers: NodeJS.Dict<string>;
  body: Buffer;
  text: string;
  /** Undefined unless the body is JSON. */
  json: ReturnType<typeof JSON.parse>;
}

/**
 * Sends a request as written, on a connection of its own unless given an agent: the path is not
 * normalised, and nothing is decoded or followed. Rejects if the response is cut short.
 */
export function send(url: string, { headers = {}, body, json, key, ...rest }: SendOptions = {}) {
  const [, origin, path] = /^(\w+:\/\/[^/?]+)(.*)$/s.exec(url);
  const payload = json === undefined ? body : JSON.stringify(json);
  const lines = Array.isArray(headers)
    ? [...headers]
    : Object.entries(headers).flatMap(([name, value]) =>
        [value ?? []].flat().flatMap((one) => [name, String(one)]),
      );
  const has = (name: string) => lines.some((text, i) => i % 2 === 0 && text.toLowerCase() === name);
  if (!has("host")) lines.unshift("Host", new URL(origin).host);
  if (key !== undefined) lines.push("X-API-Key", key);
  if (json !== undefined && !has("content-type")) lines.push("Content-Type", "application/json");
  const sized = payload !== undefined || /^(POST|PUT|PATCH)$/i.test(rest.method ?? "");
  if (sized && !has("content-length") && !has("transfer-encoding")) {
    lines.push("Content-Length", String(Buffer.byteLength(payload ?? "")));
  }

  return new Promise<Answer>((resolve, reject) => {
    const options = { agent: false, path: path || "/", headers: lines, ...rest };
    const req = (origin.startsWith("https") ? https : http).request(origin, options, (res) => {
      const chunks: Buffer[] = [];
      res.on("data", (chunk) => chunks.push(chunk)).on("error", reject);
      res.on("end", () => {
        const bytes = Buffer.concat(chunks);
        const text = bytes.toString();
        resolve({
          status: res.statusCode,
          statusText: res.statusMessage,
          headers: res.headers,
          rawHeaders: res.rawHeaders,
          trailers: res.trailers,
          body: bytes,
          text,
          json: parseJson(text),
        });
      });
    });
    req.on("error", reject).end(payload);
  });
}

export function parseJson(text: string) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

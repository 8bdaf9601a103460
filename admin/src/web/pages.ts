/** Serves the built web app from memory, so that no request's path is ever looked for on disk. */
import { randomBytes } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { join, relative, sep } from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { getMimeType } from "hono/utils/mime";

/** Answers a request for a page or a file, and leaves any other to the API. */
export type Pages = (request: Request) => Promise<Response> | undefined;

const OF_THE_API = /^\/(?:v1|auth|assets|\.well-known)(?:\/|$)|^\/openapi\.json$/;
const COMPRESSIBLE = /\.(?:js|css|svg|txt|json)$/;

const GUARDS = {
  "X-Content-Type-Options": "nosniff",
  "X-Frame-Options": "DENY",
  "Referrer-Policy": "no-referrer",
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
};

function policy(nonce: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    "font-src 'self'",
    "connect-src 'self'",
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ].join("; ");
}

/** Read, and compressed, when first asked for. */
class Asset {
  #plain: Promise<Buffer<ArrayBuffer>> | undefined;
  #gzipped: Promise<Buffer<ArrayBuffer>> | undefined;

  constructor(private readonly file: string) {}

  plain(): Promise<Buffer<ArrayBuffer>> {
    this.#plain ??= readFile(this.file);
    return this.#plain;
  }

  gzipped(): Promise<Buffer<ArrayBuffer>> {
    this.#gzipped ??= this.plain().then((bytes) => promisify(gzip)(bytes));
    return this.#gzipped;
  }
}

async function sendPage(index: Asset): Promise<Response> {
  const nonce = randomBytes(16).toString("base64");
  return new Response((await index.plain()).toString().replaceAll("__CSP_NONCE__", nonce), {
    headers: {
      ...GUARDS,
      "Content-Type": "text/html; charset=utf-8",
      "Content-Security-Policy": policy(nonce),
      "Cache-Control": "no-store",
    },
  });
}

async function sendFile(asset: Asset, path: string, { headers }: Request): Promise<Response> {
  const zipped =
    COMPRESSIBLE.test(path) &&
    /\bgzip\b(?!;\s*q=0(?:\.0*)?\s*(?:,|$))/.test(headers.get("accept-encoding") ?? "");
  return new Response(await (zipped ? asset.gzipped() : asset.plain()), {
    headers: {
      ...GUARDS,
      ...(zipped && { "Content-Encoding": "gzip" }),
      "Content-Type": getMimeType(path) ?? "application/octet-stream",
      // The names under assets/ change with their content.
      "Cache-Control": path.startsWith("/assets/")
        ? "public, max-age=31536000, immutable"
        : "no-cache",
      Vary: "Accept-Encoding",
    },
  });
}

/** Where the app has not been built into `directory`, there are no pages. */
export async function loadPages(directory: string | undefined): Promise<Pages> {
  if (directory === undefined) return () => undefined;
  const entries = await readdir(directory, { recursive: true, withFileTypes: true }).catch(
    (error) => {
      if (error.code === "ENOENT") return [];
      throw error;
    },
  );
  const assets = new Map<string, Asset>();
  for (const entry of entries.filter((one) => one.isFile())) {
    const file = join(entry.parentPath, entry.name);
    assets.set(`/${relative(directory, file).replaceAll(sep, "/")}`, new Asset(file));
  }
  const index = assets.get("/index.html");
  assets.delete("/index.html");

  return function pages(request) {
    if (request.method !== "GET" && request.method !== "HEAD") return undefined;
    const { pathname } = new URL(request.url);
    const asset = assets.get(pathname);
    if (asset) return sendFile(asset, pathname, request);
    const wantsPage = pathname === "/" || request.headers.get("accept")?.includes("text/html");
    return index && wantsPage && !OF_THE_API.test(pathname) ? sendPage(index) : undefined;
  };
}

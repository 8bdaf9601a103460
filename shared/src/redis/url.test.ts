import { expect, test } from "vitest";
import { parseRedisUrl } from "./url.ts";

test.for([
  ["redis://cache", { topology: "single", addresses: [{ host: "cache", port: 6379 }], db: 0 }],
  ["redis://:p@ss:w%2F@[::1]:7000/2", { password: "p@ss:w/", addresses: [{ host: "::1" }], db: 2 }],
  ["rediss://ann:pw@cache/?servername=a.test", { username: "ann", tls: { servername: "a.test" } }],
  ["redis+cluster://a:1,b:2", { topology: "cluster", addresses: [{ port: 1 }, { port: 2 }] }],
  [
    "redis+sentinel://a,b:2/main/4?sentinelUsername=s&sentinelPassword=x+y=",
    {
      addresses: [{ port: 26379 }, { port: 2 }],
      db: 4,
      sentinel: { name: "main", username: "s", password: "x+y=" },
    },
  ],
])("reads %s", ([url, expected]) => {
  expect(parseRedisUrl(url)).toMatchObject(expected);
});

test.for([
  ["http://:sesame@cache", "must look like"],
  ["redis://:sesame#1@cache", "percent-encode"],
  ["redis://user:sesame/1@cache", "percent-encode"],
  ["redis://:sesame%zz@cache", "percent-encode"],
  ["redis://:sesame@cache:99999", "host:port"],
  ["redis://:sesame@a,b", "several hosts"],
  ["redis://:sesame@cache/first", "database number"],
  ["redis://cache?password=sesame", "unknown query parameter"],
  ["redis://:sesame@cache?ca=ca.pem", "rediss://"],
  ["rediss://:sesame@cache?ca=missing.pem", "ca file that cannot be read"],
  ["redis+sentinel://:sesame@a,b", "master's name"],
  ["redis+cluster://:sesame@a/1", "Cluster has none"],
])("refuses %s without repeating the password", ([url, hint]) => {
  expect(() => parseRedisUrl(url)).toThrow(hint);
  expect(() => parseRedisUrl(url)).not.toThrow("sesame");
});

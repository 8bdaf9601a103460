import { configSchema } from "@tollgate/shared/config/schema";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { expect, it } from "vitest";
import { httpUpstream } from "../../../test/proxy/wire.ts";
import { providerVerifier } from "./provider-token.ts";

it("a token with no key id is judged by each of its provider's keys", async () => {
  const pairs = await Promise.all([1, 2, 3].map(() => generateKeyPair("ES256")));
  const keys = await Promise.all(pairs.slice(0, 2).map(({ publicKey }) => exportJWK(publicKey)));
  const provider = await httpUpstream((_req, res) => res.end(JSON.stringify({ keys })));
  const issuers = [{ issuer: "login", audience: "api", jwksUrl: provider.url }];
  const verify = providerVerifier(
    configSchema.parse({ jwt: { issuers } }).jwt.issuers[0],
    () => {},
  );
  async function judge({ privateKey }, aud = "api") {
    const token = new SignJWT({ iss: "login", aud, sub: "user", tenant: "acme" })
      .setProtectedHeader({ alg: "ES256" })
      .setExpirationTime("5m");
    return verify(await token.sign(privateKey));
  }
  expect(await judge(pairs[0])).toMatchObject({ auth: "jwt" });
  expect(await judge(pairs[1])).toMatchObject({ auth: "jwt" });
  expect(await judge(pairs[1], "other")).toMatchObject({ code: "token_invalid" });
  expect(await judge(pairs[2])).toMatchObject({ code: "token_invalid" });
});

import { expect, test } from "vitest";
import { onBothStores } from "../../../test/harness/admin.ts";
import { createCall } from "../api/call.ts";
import { MAX_BLOCKS, pruneBlocksJob } from "./blocks.ts";

onBothStores("address blocks", (admin) => {
  const block = (range) => admin.send("POST", "/v1/blocks", { range, reason: "abuse" });

  test("a range is blocked once, and every change reaches the settings revision", async () => {
    const { id } = (await block("2001:DB8::/32")).json;
    expect((await block("2001:db8::/32")).status).toBe(409);
    expect((await block("010.1.1.1")).status).toBe(422);
    await admin.ok("PATCH", `/v1/blocks/${id}`, { expiresAt: "2999-01-01" });
    expect(await admin.ok("GET", `/v1/blocks/${id}`)).toMatchObject({
      reason: "abuse",
      expiresAt: "2999-01-01T00:00:00.000Z",
    });
    await admin.ok("DELETE", `/v1/blocks/${id}`);
    const [{ settings }] = await admin.query("select settings from revision");
    const { data } = await admin.ok("GET", `/v1/audit?target=${id}`);
    expect(data[0]).toMatchObject({ action: "block.deleted", revision: Number(settings) });
  });

  test("blocks are bounded in number, and expired ones neither show nor count", async () => {
    await admin.query(`insert into address_blocks (id, range)
      select n, host('10.0.0.0'::inet + n) from generate_series(1, ${MAX_BLOCKS}) n`);
    const expire = (id) =>
      admin.query(`update address_blocks set expires_at = '2020-01-01Z' where id = '${id}'`);
    expect((await block("203.0.113.1")).status).toBe(409);
    await expire(1);
    expect((await admin.ok("GET", "/v1/blocks?range=10.0.0.1")).data).toEqual([]);
    expect((await block("10.0.0.1")).status).toBe(201);
    await expire(2);
    await pruneBlocksJob.run(createCall(admin.parts));
    const { data } = await admin.ok("GET", "/v1/audit?actor=system");
    expect(data).toMatchObject([{ action: "block.expired", target: "2" }]);
  });
});

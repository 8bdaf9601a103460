import { expect, test, vi } from "vitest";
import { onBothStores } from "../../../test/harness/admin.ts";
import { createCall } from "../api/call.ts";
import { runIfDue } from "./runner.ts";

onBothStores("the job runner", (admin) => {
  const attempt = (job, signal = new AbortController().signal) =>
    runIfDue({ everyMs: 3_600_000, ...job }, createCall(admin.parts), signal);
  const pass = (name, span) =>
    admin.query(
      `update job_leases set free_at = free_at - interval '${span}' where name = '${name}'`,
    );

  test("a job runs once per interval, however many try", async () => {
    const job = { name: "once", run: vi.fn() };
    for (const [span, runs] of [
      ["0s", 1],
      ["59 min", 1],
      ["1 min", 2],
    ]) {
      await pass("once", span);
      await Promise.all(Array.from({ length: 6 }, () => attempt(job)));
      expect(job.run).toHaveBeenCalledTimes(runs);
    }
  });

  test("a job that failed runs again after a minute", async () => {
    const job = { name: "fails", run: vi.fn().mockRejectedValueOnce(new Error("no")) };
    await expect(attempt(job)).rejects.toThrow("no");
    expect(await attempt(job)).toBe(false);
    await pass("fails", "61s");
    expect(await attempt(job)).toBe(true);
  });

  test("a long run renews its lease, and is told to stop once another has taken it", async () => {
    const run = vi.fn((_, stop) => new Promise((end) => stop.addEventListener("abort", end)));
    const job = { name: "long", everyMs: 3_600_000, run };
    const running = runIfDue(job, createCall(admin.parts), new AbortController().signal, 20);
    await expect.poll(() => run.mock.calls.length).toBe(1);
    await pass("long", "1h");
    const held = "select from job_leases where name = 'long' and free_at > now()";
    await expect.poll(() => admin.query(held)).toHaveLength(1);
    await admin.query("update job_leases set holder = 'another' where name = 'long'");
    expect(await running).toBe(true);
  });

  test("a run that stops renewing loses its lease in half a minute, and its end does not free the job again", async () => {
    const closing = new AbortController();
    const run = vi.fn((_, stop) => new Promise((end) => stop.addEventListener("abort", end)));
    const stuck = attempt({ name: "stuck", run }, closing.signal);
    await expect.poll(() => run.mock.calls.length).toBe(1);
    const other = { name: "stuck", run: vi.fn() };
    expect(await attempt(other)).toBe(false);
    await pass("stuck", "31s");
    expect(await attempt(other)).toBe(true);
    closing.abort();
    await stuck;
    expect(await attempt(other)).toBe(false);
  });
});

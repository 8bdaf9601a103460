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

  test("a stuck run loses its lease, and its end does not free the job again", async () => {
    const closing = new AbortController();
    const run = vi.fn((_, stop) => new Promise((end) => stop.addEventListener("abort", end)));
    const stuck = attempt({ name: "stuck", run }, closing.signal);
    await expect.poll(() => run.mock.calls.length).toBe(1);
    const other = { name: "stuck", run: vi.fn() };
    expect(await attempt(other)).toBe(false);
    await pass("stuck", "11 min");
    expect(await attempt(other)).toBe(true);
    closing.abort();
    await stuck;
    expect(await attempt(other)).toBe(false);
  });
});

import type { Job } from "../jobs/runner.ts";

export const webhookJobs: Job[] = [];

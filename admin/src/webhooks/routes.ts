import type { Endpoint } from "../api/endpoint.ts";

export const webhookEndpoints: Endpoint[] = [];

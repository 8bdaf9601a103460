import type { Command } from "commander";
import type { Define } from "./action.ts";

export function addWebhookCommands(_program: Command, _define: Define): void {}

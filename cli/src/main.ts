#!/usr/bin/env node
import { describeError, OperatorError } from "@tollgate/shared/errors";
import { createProgram } from "./program.ts";

try {
  await createProgram(process.env).parseAsync();
} catch (error) {
  const known = error instanceof OperatorError;
  const message = known ? error.message : `Tollgate stopped: ${describeError(error)}`;
  process.stderr.write(`${message}\n`, () => process.exit(1));
}

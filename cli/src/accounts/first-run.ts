import type { AdminPlane } from "@tollgate/admin/plane";
import type { Logger } from "@tollgate/shared/log";

/**
 * What to print while the console has no admin. The link is a credential, so it is made only for
 * somebody who is `watching`, and never for a production log that others collect and read.
 */
export async function firstRunNotice(
  admin: AdminPlane,
  watching: boolean,
  log: Logger,
): Promise<string> {
  if (!(await admin.isFirstRun())) return "";
  if (watching) {
    return `\nOpen this link within an hour to create the console's first operator:\n\n  ${await admin.firstRunLink()}\n\n`;
  }
  log.info("the console has no operator; `tollgate operators invite EMAIL` makes a link for one");
  return "";
}

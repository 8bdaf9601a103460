import { setTimeout as sleep } from "node:timers/promises";
import { describeError, OperatorError } from "@tollgate/shared/errors";
import type { Logger } from "@tollgate/shared/log";

const STEP_MS = 5000;
const DEADLINE_MS = 15_000;
const MAX_WAITING = 100;

interface Server {
  host: string;
  port: number;
  secure: boolean;
  requireTLS: boolean;
  ignoreTLS: boolean;
  auth?: { user: string; pass: string };
}

/** nodemailer's own reading of a URL would fall back to plain text, and take any option from it. */
function readSmtpUrl(text: string): Server {
  try {
    const url = new URL(text);
    const secure = url.protocol === "smtps:";
    const known = secure || url.protocol === "smtp:";
    if (!known || !url.hostname || !["", "?tls=off"].includes(url.search)) throw new TypeError();
    const plain = url.search !== "";
    const [user = "", pass = ""] = [url.username, url.password].map(decodeURIComponent);
    return {
      host: url.hostname.replace(/^\[|\]$/g, ""),
      port: Number(url.port || (secure ? 465 : 587)),
      secure,
      requireTLS: !plain,
      ignoreTLS: plain,
      auth: user ? { user, pass } : undefined,
    };
  } catch {
    throw new OperatorError(
      "TOLLGATE_SMTP_URL must be smtp://user:password@host:587 or smtps://…, with the user and password percent-encoded; add ?tls=off for a relay without TLS.",
    );
  }
}

export class Mailer {
  readonly #server: Server;
  readonly #from: string;
  readonly #waiting = new Set<Promise<unknown>>();

  constructor(
    url: string,
    from: string | undefined,
    private readonly log: Logger,
  ) {
    this.#server = readSmtpUrl(url);
    if (!from) throw new OperatorError("TOLLGATE_SMTP_URL is set, so set accounts.emailFrom too.");
    this.#from = from;
  }

  /** Whether the server took it. */
  async send(to: string, subject: string, text: string): Promise<boolean> {
    const { createTransport } = await import("nodemailer");
    const transport = createTransport({
      ...this.#server,
      dnsTimeout: STEP_MS,
      connectionTimeout: STEP_MS,
      greetingTimeout: STEP_MS,
      socketTimeout: STEP_MS,
    });
    try {
      const sending = transport.sendMail({
        from: this.#from,
        to: { name: "", address: to },
        subject,
        text,
      });
      if (await Promise.race([sending, sleep(DEADLINE_MS, undefined, { ref: false })])) return true;
      throw new Error("the mail server took too long");
    } catch (error) {
      this.log.warn({ error: describeError(error) }, "an email was not sent");
      return false;
    } finally {
      transport.close();
    }
  }

  /** For work whose length would tell the caller whether an account exists. */
  later(work: () => Promise<unknown>): void {
    if (this.#waiting.size >= MAX_WAITING) {
      this.log.warn("an email was not sent, because too many are waiting");
      return;
    }
    const task = work()
      .catch((error) => this.log.warn({ error: describeError(error) }, "an email was not sent"))
      .finally(() => this.#waiting.delete(task));
    this.#waiting.add(task);
  }

  async close(): Promise<void> {
    await Promise.all(this.#waiting);
  }
}

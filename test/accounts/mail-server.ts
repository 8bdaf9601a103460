import { once } from "node:events";
import { createServer } from "node:net";
import { createInterface } from "node:readline";

/** Enough of SMTP to take a letter, on loopback and without TLS. */
export async function startMailServer() {
  const letters: { to: string; text: string }[] = [];
  const server = createServer((socket) => {
    let to = "";
    let text: string | undefined;
    const reply = (line: string) => socket.write(`${line}\r\n`);
    reply("220 ready");
    const lines = createInterface({ input: socket, crlfDelay: Number.POSITIVE_INFINITY });
    lines.on("error", () => socket.destroy());
    lines.on("line", (line) => {
      if (text === undefined) {
        to = /^RCPT TO:<(.*)>/.exec(line)?.[1] ?? to;
        if (line === "DATA") text = "";
        reply({ DATA: "354 go on", STARTTLS: "502 not here" }[line] ?? "250 fine");
      } else if (line === ".") {
        // Joins the lines that quoted-printable has folded.
        letters.push({ to, text: text.replaceAll("=\n", "") });
        text = undefined;
        reply("250 taken");
      } else {
        text += `${line}\n`;
      }
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `smtp://127.0.0.1:${server.address().port}?tls=off`,
    linksTo: (address: string) =>
      letters.filter(({ to }) => to === address).map(({ text }) => /http\S+#\S+/.exec(text)[0]),
    stop: () => new Promise<void>((resolve) => server.close(() => resolve())),
  };
}

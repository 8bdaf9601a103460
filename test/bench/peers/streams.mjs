// An upstream whose /events stays open and silent after its first event.
import { createServer } from "node:http";

createServer({ keepAliveTimeout: 3_600_000, requestTimeout: 0 }, (req, res) => {
  if (req.url !== "/events") res.end("{}");
  else res.writeHead(200, { "Content-Type": "text/event-stream" }).write("data: open\n\n");
}).listen({ port: Number(process.argv[2]), host: "127.0.0.1", backlog: 4096 });

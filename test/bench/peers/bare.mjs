// The runtime's floor: node:http and undici, checking nothing.
import { createServer } from "node:http";
import { Pool } from "undici";

const [port, upstream] = process.argv.slice(2);
const pool = new Pool(upstream);

class Relay {
  constructor(res) {
    this.res = res;
  }
  onConnect() {}
  onHeaders(status, raw, resume) {
    this.res.writeHead(
      status,
      raw.map((field) => field.toString("latin1")),
    );
    this.resume = resume;
    return true;
  }
  onData(chunk) {
    if (this.res.write(chunk)) return true;
    this.res.once("drain", this.resume);
    return false;
  }
  onComplete() {
    this.res.end();
  }
  onError() {
    this.res.destroy();
  }
}

createServer({ keepAliveTimeout: 75_000 }, (req, res) => {
  const { method, url: path, headers } = req;
  const body = headers["content-length"] || headers["transfer-encoding"] ? req : null;
  pool.dispatch({ method, path, headers, body }, new Relay(res));
}).listen(Number(port), "127.0.0.1");

import { createServer } from "node:http";

const [host, port] = process.argv[2].split(":");

createServer(({ headers }, res) => {
  const caller = { tenant: headers["x-identity-tenant"], subject: headers["x-identity-subject"] };
  res.setHeader("Content-Type", "application/json");
  res.end(`${JSON.stringify(caller)}\n`);
}).listen(Number(port), host, () => console.log("listening"));

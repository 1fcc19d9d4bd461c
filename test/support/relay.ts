import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { onTestFinished } from "vitest";

/** `full` turns new connections away, and serves those that it has. */
type State = "up" | "down" | "silent" | "full";

const USUAL_PORTS = { "redis:": 6379, "postgres:": 5432, "mysql:": 3306, "mssql:": 1433, "oracle:": 1521 };

/** A way to a test server that can be cut, or made to swallow all that it is sent. It starts in `state`. */
export async function faultyRelay(serverUrl, state: State = "up") {
  const url = new URL(serverUrl);
  const [host, port] = [url.hostname, Number(url.port || USUAL_PORTS[url.protocol])];
  const sockets = new Set<Socket>();
  const isServing = () => state === "up" || state === "full";
  // A silent server does not even answer a goodbye.
  const relay = createServer({ allowHalfOpen: true }, (client) => {
    sockets.add(client.on("error", () => {}));
    if (state === "down" || state === "full") client.destroy();
    if (state !== "up") return;
    const server = connect(port, host).on("error", () => {});
    sockets.add(server);
    client.on("data", (data) => isServing() && server.write(data));
    client.on("end", () => isServing() && server.end());
    client.on("close", () => server.destroy());
    server.pipe(client);
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  const become = (next: State) => {
    state = next;
    if (next === "down") for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => {
    become("down");
    relay.close();
  });
  const ownPort = (relay.address() as AddressInfo).port;
  url.host = `127.0.0.1:${ownPort}`;
  return { url: url.href, port: ownPort, become };
}

import type { Socket } from "node:net";
import type { FastifyInstance } from "fastify";

const SWEEP_INTERVAL = 50;

/**
 * Lets a closing server end as soon as its last request is answered. Node drops idle connections only once, as
 * closing starts. It then waits out the keep-alive time of those that were busy, and of those never used.
 */
export function dropIdleConnectionsOnClose(fastify: FastifyInstance): void {
  const { server } = fastify;
  const sockets = new Set<Socket>();
  server.on("connection", (socket: Socket) =>
    sockets.add(socket.once("close", () => sockets.delete(socket))),
  );

  fastify.addHook("preClose", async () => {
    const sweep = setInterval(() => {
      // An HTTP/2 server has no such method.
      server.closeIdleConnections?.();
      for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
    }, SWEEP_INTERVAL).unref();
    server.once("close", () => clearInterval(sweep));
  });
}

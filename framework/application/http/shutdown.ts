import type { Socket } from "node:net";
import type { FastifyInstance } from "fastify";

const SWEEP_INTERVAL = 50;

/**
 * Lets a closing server exit as soon as its last response is sent. Node closes idle connections only once,
 * when closing starts. It would then wait for the keep-alive timeout of those that were busy or never used.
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

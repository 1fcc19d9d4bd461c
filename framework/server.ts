export { wheels, type WheelsOptions } from "./application/http/fastify-plugin.ts";

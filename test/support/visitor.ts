import type { FastifyInstance } from "fastify";

/** Sends requests to a server without a socket, and keeps cookies as a browser does. */
export function visitor(fastify: FastifyInstance) {
  const cookies = new Map<string, string>();

  async function send(request) {
    const cookie = [...cookies].map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join("; ");
    const response = await fastify.inject({
      ...request,
      headers: { ...(cookie && { cookie }), ...request.headers },
    });
    for (const { name, value, maxAge } of response.cookies) {
      if (maxAge === 0) cookies.delete(name);
      else cookies.set(name, value);
    }
    return response;
  }

  return {
    cookies,
    send,
    get: (url, headers = {}) => send({ url, headers }),
    post: (url, form: string | object = {}, headers = {}) =>
      send({
        method: "POST",
        url,
        headers: { "content-type": "application/x-www-form-urlencoded", ...headers },
        payload: typeof form === "string" ? form : new URLSearchParams({ ...form }).toString(),
      }),
  };
}

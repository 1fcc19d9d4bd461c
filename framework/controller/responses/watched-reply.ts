import type { FastifyReply } from "fastify";

/** The members of a reply that expose nothing about the visitor. */
const IMPERSONAL = new Set<PropertyKey>([
  "header",
  "headers",
  "removeHeader",
  "type",
  "code",
  "status",
  "log",
  "server",
]);

/**
 * Wraps a reply so that any use other than setting the status or headers calls `notePersonal`. The other
 * members expose the request (`request`, `raw`) or visitor-specific data from hooks (`getHeader`,
 * decorators).
 */
export function watchedReply(reply: FastifyReply, notePersonal: () => void): FastifyReply {
  const watched: FastifyReply = new Proxy(reply, {
    get(_, name) {
      if (!IMPERSONAL.has(name)) notePersonal();
      const member: unknown = Reflect.get(reply, name);
      if (typeof member !== "function" || name === "constructor") return member;
      return new Proxy(member, {
        apply(method, _self, args) {
          const result: unknown = Reflect.apply(method, reply, args);
          if (reply.hasHeader("set-cookie")) notePersonal();
          return result === reply ? watched : result;
        },
      });
    },
    has(_, name) {
      notePersonal();
      return Reflect.has(reply, name);
    },
    getOwnPropertyDescriptor(_, name) {
      notePersonal();
      return Reflect.getOwnPropertyDescriptor(reply, name);
    },
    set: (_, name, value) => Reflect.set(reply, name, value),
  });
  return watched;
}

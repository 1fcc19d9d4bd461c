import formbody from "@fastify/formbody";
import Fastify, { type FastifyReply } from "fastify";
import knex from "knex";
import { Model, NotFoundError, ValidationError } from "objection";
import type { VNode } from "preact";
import { renderToString } from "preact-render-to-string";
import { knexConfig } from "../knex-config.ts";
import { User } from "./user.ts";
import { Edit, Hello, Layout, List } from "./views.tsx";

function page(reply: FastifyReply, content: VNode): string {
  void reply.type("text/html; charset=utf-8");
  return `<!DOCTYPE html>${renderToString(<Layout>{content}</Layout>)}`;
}

Model.knex(knex(knexConfig));
const server = Fastify();
await server.register(formbody);

server.setErrorHandler((error, _request, reply) => {
  if (error instanceof ValidationError) return reply.code(422).send("Invalid");
  if (error instanceof NotFoundError) return reply.code(404).send("Not found");
  throw error;
});

server.get("/say/hello", (_request, reply) => page(reply, <Hello name="World" />));

server.get("/users", async (_request, reply) =>
  page(reply, <List users={await User.query().orderBy("id").limit(50)} />),
);

server.get<{ Params: { id: string } }>("/users/edit/:id", async ({ params }, reply) =>
  page(reply, <Edit user={await User.query().findById(params.id).throwIfNotFound()} />),
);

server.post<{ Body: Record<string, string> }>("/users/create", async ({ body }, reply) => {
  await User.query().insert({
    name: body["user[name]"],
    email: body["user[email]"],
    city: body["user[city]"],
  });
  return reply.redirect("/users", 303);
});

await server.listen({ host: "127.0.0.1", port: Number(process.env.PORT) });

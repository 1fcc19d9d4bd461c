import formbody from "@fastify/formbody";
import Fastify from "fastify";
import { openUsers, type User } from "./users.ts";

const HTML = "text/html; charset=utf-8";
const EMAIL = /^[^\s@]+@[^\s@]+\.[^\s@]+$/;
const SPECIAL = /[&<"]/;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", '"': "&quot;" };

const escape = (text: string) =>
  SPECIAL.test(text) ? text.replace(/[&<"]/g, (each) => ENTITIES[each]) : text;

const layout = (body: string) =>
  `<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>Benchmark</title></head><body><nav><a href="/users">Users</a></nav><main>${body}</main></body></html>`;

const row = ({ id, name, email, city }: User) =>
  `<tr><td>${escape(name)}</td><td>${escape(email)}</td><td>${escape(city)}</td><td><a href="/users/show/${id}">Show</a><a href="/users/edit/${id}">Edit</a></td></tr>`;

const field = (name: string, label: string, value: string) =>
  `<label for="user-${name}">${label}<input required maxlength="100" id="user-${name}" name="user[${name}]" type="text" value="${escape(value)}"></label>`;

const form = ({ id, name, email, city }: User) =>
  `<form action="/users/update/${id}" method="post">${field("name", "Name", name)}${field("email", "Email", email)}${field("city", "City", city)}<input type="submit" value="Save changes"></form>`;

const isFilled = (text: unknown) => typeof text === "string" && text.trim() !== "" && text.length <= 100;

const users = await openUsers(String(process.env.DATABASE_URL));
const server = Fastify();
await server.register(formbody);

server.get("/say/hello", (_request, reply) => {
  void reply.type(HTML).send(layout(`<h1>Hello ${escape("World")}!</h1>`));
});

server.get("/users", async (_request, reply) => {
  let rows = "";
  for (const user of await users.list()) rows += row(user);
  void reply.type(HTML);
  return layout(`<table><tbody>${rows}</tbody></table>`);
});

server.get<{ Params: { id: string } }>("/users/edit/:id", async (request, reply) => {
  const user = await users.find(Number(request.params.id));
  void reply.type(HTML).code(user ? 200 : 404);
  return user ? layout(form(user)) : "Not found";
});

server.post<{ Body: Record<string, string> }>("/users/create", async ({ body }, reply) => {
  const values = [body["user[name]"], body["user[email]"], body["user[city]"]];
  if (!values.every(isFilled) || !EMAIL.test(values[1])) return reply.code(422).send("Invalid");
  await users.insert(values);
  return reply.redirect("/users", 303);
});

await server.listen({ host: "127.0.0.1", port: Number(process.env.PORT) });

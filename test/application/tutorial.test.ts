import { parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";
import { verifyPassword } from "../../framework/index.ts";
import { appWith } from "../support/app.ts";
import { tutorialFiles } from "../support/project.ts";
import { controller } from "../support/sources.ts";

const files = {
  ...(await tutorialFiles()),
  ...controller(
    "Peek",
    `async index() { return this.renderText(JSON.stringify((await User.findAll({ order: "id" })).map((user) => ({ ...user.properties() })))); }
     private hidden() { return this.renderText("hidden"); }`,
    'import { User } from "../models/User";',
  ),
};
const form = (name, more = {}) => ({
  "user[name]": name,
  "user[email]": `${name}@example.com`,
  "user[password]": "open sesame",
  ...more,
});
const pageAt = async (client, url) => parseHTML((await client.get(url)).body).document;

describe.each(["design", "production"])("in %s", (WHEELS_ENV) => {
  async function start(...names) {
    const app = await appWith(files, { env: { WHEELS_ENV } });
    for (const name of names) await app.post("/users/create", form(name));
    return { ...app, stored: async () => (await app.get("/peek")).json() };
  }

  it("welcomes, and says hello and goodbye", async () => {
    const app = await start();
    expect((await pageAt(app, "/")).querySelector("h1")?.textContent).toBe("Congratulations!");
    const hello = (await app.get("/say/hello")).body;
    expect(hello).toMatch(/^<!DOCTYPE html>.*Hello World!.*Current time: \w+, \d+/s);
    expect(hello).toContain('<a href="/say/goodbye">goodbye</a>');
    expect((await app.get("/say/goodbye")).body).toContain("Goodbye World!");
    expect(app.logs).toEqual([]);
  });

  it("shows the form for a new user", async () => {
    const document = await pageAt(await start(), "/users/add");
    const inputs = [...document.querySelectorAll('form[action="/users/create"][method="post"] input')];
    expect(inputs.map((input) => ["id", "name", "type"].map((name) => input.getAttribute(name)))).toEqual([
      ["user-name", "user[name]", "text"],
      ["user-email", "user[email]", "text"],
      ["user-password", "user[password]", "password"],
      [null, null, "submit"],
    ]);
  });

  it("lists users by name, each with a link to its key", async () => {
    const document = await pageAt(await start("Cy", "Bo", "Ann"), "/users");
    const links = [...document.querySelectorAll("tbody a")].map((link) => link.getAttribute("href"));
    expect(links).toEqual(["/users/edit/3", "/users/edit/2", "/users/edit/1"]);
  });

  it("stores a hash of the password, keeps it when none is typed, and never sends either back", async () => {
    const app = await start("Ann");
    const [{ passwordHash }] = await app.stored();
    expect([
      await verifyPassword("open sesame", passwordHash),
      await verifyPassword("other", passwordHash),
    ]).toEqual([true, false]);

    const pages = [await app.get("/users/edit/1"), await app.post("/users/create", form("Ann"))];
    for (const { body } of pages) expect(body).not.toMatch(/open sesame|scrypt/);
    await app.post("/users/update", form("Anna", { "user[id]": "1", "user[password]": "" }));
    expect(await app.stored()).toMatchObject([{ name: "Anna", passwordHash }]);
  });

  it("lets no posted field set the key or the hash", async () => {
    const app = await start();
    await app.post("/users/create", form("Ann", { "user[id]": "77" }));
    await app.post(
      "/users/update/1",
      form("Anna", { "user[id]": "78", "user[password]": "", "user[passwordHash]": "x" }),
    );
    expect(await app.stored()).toMatchObject([
      { id: 1, name: "Anna", passwordHash: expect.stringContaining("scrypt") },
    ]);
  });

  it("brings a long text back whole when a form is invalid, and leaves the session alone", async () => {
    const response = await (
      await start()
    ).post("/users/create", form("", { "user[email]": "x".repeat(5000) }));
    expect([response.statusCode, response.cookies]).toEqual([422, []]);
    expect(response.body).toContain("x".repeat(5000));
    expect(response.body).toContain("Name can't be empty");
  });

  it.each([
    "/users/edit/999",
    "/users/edit/abc",
    "/users/edit",
    "/nope",
    "/users/constructor",
    "/peek/hidden",
  ])("answers 404 for %s", async (url) => {
    const response = await (await start()).get(url);
    expect(response.statusCode).toBe(404);
    expect(response.body).toContain(WHEELS_ENV === "design" ? "Suggested action" : "File Not Found!");
  });

  it("deletes by a POST from this site only", async () => {
    const app = await start("Ann");
    expect((await app.get("/users/delete/1")).statusCode).toBe(405);
    expect((await app.post("/users/delete/1", {}, { "sec-fetch-site": "cross-site" })).statusCode).toBe(403);
    expect(await app.stored()).toHaveLength(1);
    expect((await app.post("/users/delete/1")).statusCode).toBe(303);
    expect(await app.stored()).toEqual([]);
  });

  it.each([
    "",
    "user=text",
    "user[]=a",
    "user[name][a]=1&user[password][]=x",
    "user[name]=A&user[email]=a@example.com&user[password][a]=x",
  ])("answers the misshapen form %j with a 4xx", async (body) => {
    expect([400, 422]).toContain((await (await start()).post("/users/create", body)).statusCode);
  });
});

import { afterAll, expect, it } from "vitest";
import { appWith, startApp } from "../support/app.ts";
import { controller, migration, page, routesFile } from "../support/sources.ts";

const app = await startApp({
  files: {
    ...migration(
      "1_users",
      `await db.schema.createTable("users", (table) => { table.increments(); table.string("name"); table.string("passwordHash"); table.bigInteger("big"); });
       await db("users").insert({ name: 'Søn, "<b>"', passwordHash: "secret", big: "9007199254740993" });`,
    ),
    "app/models/User.ts": `import { Model } from "ts-wheels";
      export class User extends Model { static init() { this.hiddenProperties("passwordHash"); } }`,
    ...routesFile(`map.get({ pattern: "people.[format]", to: "users#index" });`),
    ...controller(
      "Users",
      `static init() { this.provides("json", "xml", "csv", "pdf"); this.onlyProvides({ formats: "json", only: "api" }); }
       async index() { const users = await User.findAll(); return this.renderWith(users, { variables: { users } }); }
       async nested() { return this.renderWith([{ owner: await User.findOne() }]); }
       echo() { return this.renderWith(JSON.parse(this.param("data")), { status: 201 }); }
       api() { return this.renderWith({ big: 1n }); }
       report() { return this.renderWith("text", { encode: { pdf: async (text) => Buffer.from("%PDF " + text) } }); }`,
      'import { User } from "../models/User";',
    ),
    ...page("users/index", "{props.users.length} user"),
  },
});
afterAll(app.close);

const echo = (format, data) => app.post(`/users/echo?format=${format}`, { data: JSON.stringify(data) });

it.each([
  ["json", "application/json", '[{"id":1,"name":"Søn, \\"<b>\\"","big":"9007199254740993"}]'],
  ["csv", "text/csv", 'id,name,big\r\n1,"Søn, ""<b>""",9007199254740993\r\n'],
  [
    "xml",
    "application/xml",
    '<?xml version="1.0" encoding="UTF-8"?>\n<data><item><id>1</id><name>Søn, &quot;&lt;b&gt;&quot;</name><big>9007199254740993</big></item></data>',
  ],
  ["html", "text/html", "1 user"],
])(
  "answers in %s by param, extension or Accept header, without hidden properties",
  async (format, type, body) => {
    for (const response of [
      await app.get(`/users?format=${format}`),
      await app.get(`/people.${format}`),
      await app.get("/users", { accept: type }),
    ]) {
      expect([response.body, response.headers["content-type"], response.headers.vary]).toEqual([
        body,
        `${type}; charset=utf-8`,
        expect.stringContaining("Accept"),
      ]);
    }
  },
);

it.each(["json", "xml", "csv"])("hides them in %s when the model is nested too", async (format) => {
  const { body } = await app.get(`/users/nested?format=${format}`);
  expect(body).toContain("9007199254740993");
  expect(body).not.toMatch(/secret|passwordHash/);
});

it.each(["text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8", "*/*", "image/png"])(
  "gives HTML for Accept: %s",
  async (accept) => {
    expect((await app.get("/users", { accept })).body).toBe("1 user");
  },
);

it("keeps to onlyProvides, and refuses a format that is not provided", async () => {
  expect((await app.get("/users/api", { accept: "text/html" })).body).toBe('{"big":"1"}');
  expect((await app.get("/users/api?format=xml")).statusCode).toBe(406);
  expect((await app.get("/users?format=xls")).statusCode).toBe(406);
});

it("takes an encoder for PDF, and asks for one", async () => {
  expect(await app.get("/users/report?format=pdf")).toMatchObject({
    body: "%PDF text",
    headers: { "content-type": "application/pdf" },
  });
  expect((await app.get("/users?format=pdf")).body).toContain("has no way to write pdf");
});

it.each([
  ["=1+1", "'=1+1"],
  ["+1", "'+1"],
  ["-1+1", "'-1+1"],
  ["@SUM(A1)", "'@SUM(A1)"],
  ["  =1", "'  =1"],
  ["\t=1", `"'\t=1"`],
  ["a;=1", '"a;=1"'],
  ["a\n=1", '"a\n=1"'],
  ["-19.90", "-19.90"],
  [-5, "-5"],
  [null, ""],
])("writes the CSV cell %j as %j", async (value, cell) => {
  expect(await echo("csv", [{ "=h": value }])).toMatchObject({ statusCode: 201, body: `'=h\r\n${cell}\r\n` });
});

it("writes well-formed XML for any name and text", async () => {
  const { body } = await echo("xml", { "a b<": "\0x\r", none: null, list: [true] });
  expect(body).toContain(
    '<data><entry name="a b&lt;">\uFFFDx&#13;</entry><none nil="true"/><list><item>true</item></list></data>',
  );
});

it("answers an error in JSON to a client that asks for JSON", async () => {
  expect((await app.get("/users?format=xls", { accept: "application/json" })).json()).toMatchObject({
    status: 406,
    code: "Wheels.FormatNotProvided",
  });
});

it("gives errors as JSON where the URL or the action means JSON, unless the client prefers a page", async () => {
  const failing = `show() { throw new Error("No."); }`;
  const api = await appWith({
    ...routesFile(`map.resources("ports"); map.resources("docks");`),
    ...controller("Ports", `static init() { this.onlyProvides({ formats: "json" }); } ${failing}`),
    ...controller("Docks", `static init() { this.provides("json"); } ${failing}`),
  });
  const type = async (url, accept = "*/*") => (await api.get(url, { accept })).headers["content-type"];
  for (const url of ["/ports/1", "/docks/1.json", "/docks/1?format=JSON"]) {
    expect(await type(url)).toContain("application/json");
    expect(await type(url, "text/html,*/*;q=0.8")).toContain("text/html");
  }
  expect(await type("/docks/1")).toContain("text/html");
  const unread = await api.post("/ports", "{bad", { "content-type": "application/json" });
  expect(unread.json()).toMatchObject({ status: 400 });
});

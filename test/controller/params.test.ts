import { afterAll, describe, expect, it } from "vitest";
import { appWith, startApp } from "../support/app.ts";
import { controller, routesFile, settingsFile } from "../support/sources.ts";

const echo = controller(
  "Echo",
  `index() { return this.renderText(JSON.stringify(this.params)); }
   byRegion() { return this.index(); }
   text() { return this.renderText(this.param("user[email]")); }
   link() { return this.renderText(this.URLFor({ route: "tag", name: this.param("name") })); }
   raw() { return this.renderText(String(this.request.body)); }`,
);
const app = await startApp({
  files: {
    ...echo,
    ...routesFile(
      `map.addRoute({ name: "tag", pattern: "tags/[name]", controller: "echo", action: "index" });`,
    ),
  },
});
afterAll(app.close);

const own = ({ controller: _controller, action: _action, ...rest }) => rest;
const posted = async (body) => own((await app.post("/echo", body)).json());
const queried = async (query) => own((await app.get(`/echo?${query}`)).json());
const json = (payload, type = "application/json") =>
  app.send({ method: "POST", url: "/echo", headers: { "content-type": type }, payload });

describe.each([
  ["a form", posted],
  ["a query", queried],
])("the fields of %s", (_, read) => {
  it("nest at any depth, and a number among the names is a key", async () => {
    expect(await read("boat[name]=Ida&boat[sails][3][size][area]=9")).toEqual({
      boat: { name: "Ida", sails: { 3: { size: { area: "9" } } } },
    });
  });

  it("keep a record with only a blank password an object, beside a list", async () => {
    expect(await read("tags[0]=a&user[password]=&user[password]($unshown)=")).toEqual({
      tags: ["a"],
      user: {},
    });
  });

  it("join date selects with stored seconds that have a fraction", async () => {
    const kept = "at($kept-hour)=13&at($kept-minute)=5&at($kept-second)=5.123";
    expect(await read(`at($year)=2024&at($month)=7&at($day)=10&${kept}`)).toEqual({
      at: "2024-07-10T13:05:05.123",
    });
  });

  it.each([3, 30, 3000])("give a list for %i numbered values", async (length) => {
    const tags = Array.from({ length: read === queried ? Math.min(length, 300) : length }, (_, i) => `t${i}`);
    const fields = tags.map((tag, index) => `tags[${index}]=${tag}`).toReversed();
    expect(await read(fields.join("&"))).toEqual({ tags });
  });

  it("give a list for [] and for a repeated name", async () => {
    expect(await read("one[]=a&two=a&two=b&two=c")).toEqual({ one: ["a"], two: ["a", "b", "c"] });
  });

  it("never reach a prototype", async () => {
    expect(await read("__proto__[x]=1&a[constructor][prototype][x]=1&prototype=1&toString=ok")).toEqual({
      toString: "ok",
    });
    expect(Reflect.get({}, "x")).toBeUndefined();
  });

  it("use a checkbox's companion only when the box is not ticked", async () => {
    expect(await read("a[on]=1&a[on]($checkbox)=0&a[off]($checkbox)=0")).toEqual({
      a: { on: "1", off: "0" },
    });
  });

  it("give a checkbox group's ticked values, or an empty list", async () => {
    expect(await read("q[]($checkbox)=&q[]=SD")).toEqual({ q: ["SD"] });
    expect(await read("q[]($checkbox)=")).toEqual({ q: [] });
  });

  it.each([
    [{ year: 2024, month: 2, day: 29 }, "2024-02-29"],
    [{ year: 2024, month: 7, day: 1, hour: 13, minute: 5, second: 9 }, "2024-07-01T13:05:09"],
    [{ hour: 7, minute: 30 }, "07:30:00"],
    [{ year: 2024, month: 2 }, "2024-02-01"],
    [{ month: 5 }, "1899-05-01"],
    [{ hour: 12, minute: 0, ampm: "AM" }, "00:00:00"],
    [{ hour: 12, minute: 0, ampm: "PM" }, "12:00:00"],
    [{ hour: 1, minute: 0, ampm: "pm" }, "13:00:00"],
    [{ year: "", month: "", day: "" }, ""],
    [{ year: 2024, month: 2, day: 31 }, "2024-02-31"],
    [{ year: 2024, month: "", day: 5 }, "2024--05"],
  ])("join the date parts %j into %j", async (parts, joined) => {
    const fields = Object.entries(parts).map(([part, value]) => `boat[built]($${part})=${value}`);
    expect(await read(fields.join("&"))).toEqual({ boat: { built: joined } });
  });

  it("keep a broken percent sign as text", async () => {
    expect(await read("a=100%&b=%zz&c=a+b%2B")).toEqual({ a: "100%", b: "%zz", c: "a b+" });
  });
});

describe("precedence", () => {
  it("is query, then body, then path", async () => {
    const response = await app.post("/echo/index/7?key=1&a=query&b=query&c[x]=1", "key=2&b=body&c[y]=2");
    expect(own(response.json())).toEqual({ key: "7", a: "query", b: "body", c: { x: "1", y: "2" } });
  });

  it("lets no field change the action or claim a route", async () => {
    const response = await app.post("/echo?action=text&route=x", "controller=other&action=text");
    expect(response.json()).toEqual({ controller: "echo", action: "index" });
    expect((await app.post("/", "controller=echo")).statusCode).toBe(404);
  });
});

describe("the URL", () => {
  it.each([
    "/echo/by-region/8",
    "/ECHO/byregion/8",
    "/echo/by-region/8/",
    "/echo//by-region/8/surplus",
    "/index.cfm/echo/by-region/8",
    "/index.cfm?controller=echo&action=by-region&key=8",
    "/?controller=echo&action=by-region&key=8",
  ])("%s names the controller, action and key", async (url) => {
    expect((await app.get(url)).json()).toEqual({ controller: "echo", action: "byRegion", key: "8" });
  });

  it("joins a composite key by commas", async () => {
    expect((await app.get("/echo/index/1,2")).json().key).toBe("1,2");
    expect((await app.get("/echo?key=1&key=2")).json().key).toBe("1,2");
  });

  it("is decoded once, in the path as in the query", async () => {
    expect(own((await app.get("/tags/caf%C3%A9?q=caf%C3%A9")).json())).toEqual({
      name: "café",
      q: "café",
      route: "tag",
    });
    const link = (await app.get("/echo/link?name=100%25")).body;
    expect(link).toBe("/tags/100%25");
    expect((await app.get(link)).json().name).toBe("100%");
  });

  it("is de-obfuscated, but the body never is", async () => {
    const disguised = await appWith({ ...echo, ...settingsFile({ obfuscateUrls: true }) });
    const response = await disguised.post("/echo/index/a01b1?page=a11dc", "code=a01b1");
    expect(own(response.json())).toEqual({ key: "42", page: "7", code: "a01b1" });
  });
});

describe("a JSON body", () => {
  it("reaches params with its types", async () => {
    const response = await json(
      '{"key":7,"user":{"age":3,"tags":[{"on":true}],"note":null,"__proto__":{"x":1}}}',
    );
    expect(own(response.json())).toEqual({ key: "7", user: { age: 3, tags: [{ on: true }] } });
  });

  it("may be empty, a list, or of a +json type", async () => {
    expect(own((await json("")).json())).toEqual({});
    expect(own((await json("[1]")).json())).toEqual({ _json: [1] });
    expect(own((await json('{"a":1}', "application/vnd.api+json")).json())).toEqual({ a: 1 });
  });
});

it("leaves a body of another type in request.body", async () => {
  const request = {
    method: "POST",
    url: "/echo/raw",
    headers: { "content-type": "text/xml" },
    payload: "<a/>",
  };
  expect((await app.send(request)).body).toBe("<a/>");
});

it("gives one param as text", async () => {
  expect((await app.post("/echo/text", "user[email]=a@example.com")).body).toBe("a@example.com");
  expect((await app.post("/echo/text", "user=plain")).body).toBe("");
});

describe("malformed input", () => {
  const multipart = (type, payload) =>
    app.send({ method: "POST", url: "/echo", headers: { "content-type": type }, payload });

  it.each([
    ["a broken escape in the path", () => app.get("/echo/index/%E0%A4%A"), 400],
    ["a name used for a value and for fields", () => app.get("/echo?a=1&a[b]=2"), 400],
    ["the same the other way round", () => app.post("/echo", "a[b]=2&a=1"), 400],
    ["[] in the middle of a name", () => app.post("/echo", "a[][b]=1"), 400],
    ["endless nesting", () => app.post("/echo", `a${"[b]".repeat(5000)}=1`), 400],
    ["endless JSON", () => json("[".repeat(5000) + "]".repeat(5000)), 400],
    ["broken JSON", () => json("{oops"), 400],
    ["a structure as the key", () => app.get("/echo?key[a]=1"), 400],
    ["a list where text is wanted", () => app.post("/echo/text", "user[email][]=a"), 400],
    ["a body over the limit", () => app.post("/echo", `a=${"x".repeat(2_100_000)}`), 413],
    ["multipart without a boundary", () => multipart("multipart/form-data", "x"), 400],
    [
      "multipart that breaks off",
      () =>
        multipart(
          "multipart/form-data; boundary=b",
          '--b\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\nx',
        ),
      400,
    ],
    ["a NUL in the path", () => app.get("/echo/%00"), 200],
    [
      "broken cookies",
      () => app.get("/echo", { cookie: '=;;%zz; wheels_session=%E0"; wheels_flash=v1.' }),
      200,
    ],
    ["a broken Accept header", () => app.get("/nope", { accept: ";;;q=,/" }), 404],
  ])("%s is no server error", async (_, request, status) => {
    expect((await request()).statusCode).toBe(status);
    expect(app.logs).toEqual([]);
  });
});

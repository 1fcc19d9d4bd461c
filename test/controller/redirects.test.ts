import { afterAll, describe, expect, it } from "vitest";
import { appWith, startApp } from "../support/app.ts";
import { controller, routesFile, settingsFile } from "../support/sources.ts";

const go = {
  ...controller(
    "Go",
    `static init() { this.filters({ through: (c) => c.reply.header("x-after", "ran"), type: "after", only: "twice" }); }
     index() { return this.redirectTo(JSON.parse(this.param("to"))); }
     twice() { this.redirectTo({ action: "first" }); this.redirectTo({ action: "second" }); this.renderText("page"); }`,
  ),
  ...routesFile(
    `map.addRoute({ name: "article", pattern: "articles/[slug]", controller: "go", action: "index" });`,
  ),
};
const app = await startApp({ files: go, prefix: "/shop", server: { trustProxy: true } });
afterAll(app.close);

const url = (to) => `/shop/go?to=${encodeURIComponent(JSON.stringify(to))}`;
const location = async (to, headers = {}) =>
  (await app.get(url(to), { host: "example.com", ...headers })).headers.location;

it.each([
  [{ action: "byRegion", key: 3, params: { q: "a&b" }, anchor: "top" }, "/shop/go/by-region/3?q=a%26b#top"],
  [{ controller: "priceList" }, "/shop/price-list"],
  [{ route: "article", slug: "blåbær" }, "/shop/articles/bl%C3%A5b%C3%A6r"],
  [{ action: "a", onlyPath: false }, "http://example.com/shop/go/a"],
  [{ url: "/a b/ø\r\nSet-Cookie: x" }, "/a%20b/%C3%B8%0D%0ASet-Cookie:%20x"],
  [{ url: "/\\other.example" }, "/%5Cother.example"],
  [{ url: "https://example.com/a" }, "https://example.com/a"],
  [{ url: "https://other.example/", allowOtherHost: true }, "https://other.example/"],
])("redirects %j to %s", async (to, expected) => {
  expect(await location(to)).toBe(expected);
});

it("keeps HTTPS in an absolute URL", async () => {
  expect(await location({ action: "a", onlyPath: false }, { "x-forwarded-proto": "https" })).toBe(
    "https://example.com/shop/go/a",
  );
});

it("takes the origin from baseUrl rather than the request", async () => {
  const fixed = await appWith(
    { ...go, ...settingsFile({ baseUrl: "https://shop.example" }) },
    { prefix: "/shop" },
  );
  const response = await fixed.get(url({ action: "a", onlyPath: false }), { host: "forged.example:81" });
  expect(response.headers.location).toBe("https://shop.example/shop/go/a");
});

it.each([
  "https://other.example",
  "//other.example",
  "http:other.example",
  "https:other.example",
  "https://example.com@other.example",
  "javascript:alert(1)",
])("refuses the url %s", async (to) => {
  const response = await app.get(url({ url: to }), { host: "example.com" });
  expect([response.statusCode, response.headers.location]).toEqual([400, undefined]);
});

it.each([
  ["GET", 302],
  ["HEAD", 302],
  ["POST", 303],
  ["PATCH", 303],
  ["DELETE", 303],
])("answers %s with %i unless told otherwise", async (method, status) => {
  expect((await app.send({ method, url: url({ action: "a" }) })).statusCode).toBe(status);
  expect((await app.send({ method, url: url({ action: "a", statusCode: 301 }) })).statusCode).toBe(301);
});

it("stands, and skips the after filters", async () => {
  const { headers, body } = await app.get("/shop/go/twice");
  expect([headers.location, headers["x-after"], body]).toEqual(["/shop/go/first", undefined, ""]);
});

describe("back", () => {
  it("goes to a Referer on this site", async () => {
    expect(await location({ back: true }, { referer: "https://example.com/a?b=1" })).toBe(
      "https://example.com/a?b=1",
    );
  });

  it.each([
    "",
    "nonsense",
    "https://example.com.other.example/",
    "https://other.example/example.com",
    "http://example.com:81/",
    "javascript://example.com/",
  ])("falls back for the Referer %j", async (referer) => {
    expect(await location({ back: true }, { referer })).toBe("/shop");
    expect(await location({ back: true, action: "list" }, { referer })).toBe("/shop/go/list");
  });
});

it("keeps the application's default when an option is undefined", async () => {
  const { get } = await appWith({
    ...controller("Old", `index() { return this.redirectTo({ url: "/new", statusCode: undefined }); }`),
    ...settingsFile({ functionName: "redirectTo", statusCode: 308 }),
  });
  expect((await get("/old")).statusCode).toBe(308);
});

import { describe, expect, test } from "vitest";
import { deobfuscateParam, obfuscateParam } from "../../framework/routing/index.ts";
import { RequestUrl } from "../../framework/routing/request-url.ts";
import { splitUrlOptions } from "../../framework/routing/url-options.ts";
import { newRequestData } from "../../framework/support/request-data.ts";
import { site } from "./site.ts";

const failure = (code, message = "") =>
  expect.objectContaining({ code, message: expect.stringContaining(message) });

describe("a URL to an action", () => {
  const { url } = site();

  test.each([
    [{}, "/posts/show"],
    [{ action: "byRegion" }, "/posts/by-region"],
    [{ controller: "priceList" }, "/price-list"],
    [{ controller: "users", action: "index" }, "/users/index"],
    [{ controller: "users", key: 3 }, "/users/show/3"],
    [{ controller: "admin/priceList", action: "edit" }, "/admin--price-list/edit"],
    [{ key: 0 }, "/posts/show/0"],
    [{ key: null }, "/posts/show"],
    [{ key: 9007199254740993n }, "/posts/show/9007199254740993"],
    [{ key: { key: () => [1, "B"] } }, "/posts/show/1%2CB"],
    [{ key: { key: () => undefined } }, "/posts/show"],
    [{ key: "100%" }, "/posts/show/100%25"],
    [{ key: "$-_.!*'()+" }, "/posts/show/$-_.!*'()%2B"],
    [{ key: "~ann~" }, "/posts/show/~ann~"],
    [{ key: ".." }, "/posts/show/..~"],
    [{ params: "a=1+1&b=x=y&c", anchor: "part 2" }, "/posts/show?a=1%2B1&b=x%3Dy&c=#part%202"],
    [{ params: { q: "a&b", no: null, on: false } }, "/posts/show?q=a%26b&on=false"],
    [{ params: { a: { b: [1, 2] }, c: [{ d: 1 }] } }, "/posts/show?a[b][]=1&a[b][]=2&c[0][d]=1"],
    [{ params: { at: new Date(0) } }, "/posts/show?at=1970-01-01T00%3A00%3A00.000Z"],
    [{ key: 1, params: { controller: "x", action: "y", key: 2 } }, "/posts/show/1"],
  ])("from %o is %s", (options, expected) => {
    expect(url(options)).toBe(expected);
  });

  test.each([
    ["On", "/shop/price-list/by-region/8?cur=eur"],
    ["Partial", "/shop/index.cfm/price-list/by-region/8?cur=eur"],
    ["Off", "/shop/index.cfm?controller=price-list&action=by-region&key=8&cur=eur"],
  ])("follows the prefix with rewriting %s", (URLRewriting, expected) => {
    const { url } = site(undefined, { URLRewriting, prefix: "/shop" });
    expect(url({ controller: "priceList", action: "byRegion", key: 8, params: "cur=eur" })).toBe(expected);
  });

  test("stays on the default route although a declared one leads there too", () => {
    const { url } = site(({ get }) => get({ pattern: "about", to: "pages#about" }));
    expect(url({ controller: "pages", action: "about" })).toBe("/pages/about");
  });

  test("leaves the default route where a declared one has taken its path", () => {
    const { url, target } = site(({ resources }) => resources("posts"));
    expect(url({ action: "index" })).toBe("/posts");
    expect(url({ action: "create" })).toBe("/posts");
    expect(url({ action: "search" })).toBe("/?controller=posts&action=search");
    expect(target(url({ action: "search" }), "POST")).toBe("posts#search");
  });

  test("uses a namespace's own routes", () => {
    const { url } = site(({ namespace }) => {
      namespace("admin", ({ resources }) => resources("users"));
      namespace("api", ({ wildcard }) => wildcard());
    });
    expect(url({ controller: "admin/users", action: "edit", key: 3 })).toBe("/admin/users/3/edit");
    expect(url({ controller: "api/users", action: "edit", key: 3 })).toBe("/api/users/edit/3");
  });

  test("needs a declared route when the default ones are off", () => {
    const { url } = site(({ resources }) => resources("posts"), { defaultRoutes: false });
    expect(url({ action: "edit", key: 3 })).toBe("/posts/3/edit");
    expect(() => url({ action: "search" })).toThrow(failure("Wheels.RouteNotFound", "`search`"));
  });

  test("refuses what cannot be written", () => {
    expect(() => url({ key: "\ud83d" })).toThrow(
      failure("Wheels.MalformedUrl", "half of a Unicode character"),
    );
    expect(() => url({ key: { id: 1 } })).toThrow(failure("Wheels.IncorrectArguments", "`key`"));
    expect(() => url({ controller: "..", action: "evil.test" })).toThrow(failure("Wheels.RouteNotFound"));
  });
});

describe("a URL to a named route", () => {
  const draw = ({ root, get, addRoute, resources }) => {
    root({ name: "home", to: "pages#home" });
    get({ name: "archive", pattern: "in/[year]/[month]", to: "posts#month" });
    get({ name: "archive", pattern: "in/[year]", to: "posts#byYear", constraints: { year: /\d{4}/ } });
    addRoute({ name: "tool", pattern: "tools/[controller]/[action]" });
    resources("boats");
  };
  const { url, router } = site(draw);

  test.each([
    [{ route: "home" }, "/"],
    [{ route: "archive", year: 2024, month: "May" }, "/in/2024/May"],
    [{ route: "archive", year: 2024, month: "" }, "/in/2024"],
    [{ route: "tool", controller: "priceList", action: "byRegion" }, "/tools/price-list/by-region"],
    [{ route: "boat", key: { key: () => 3 }, format: "json" }, "/boats/3.json"],
    [{ route: "boat", key: "new" }, "/boats/new~"],
  ])("from %o is %s", (options, expected) => {
    expect(url(options)).toBe(expected);
  });

  test("lists its variables in order with rewriting Off", () => {
    expect(
      site(draw, { URLRewriting: "Off" }).url({ route: "archive", month: 5, year: 2024, params: "a=1" }),
    ).toBe("/index.cfm?controller=posts&action=month&year=2024&month=5&a=1");
  });

  test("is refused with an unknown name, a missing variable or a broken constraint", () => {
    expect(() => url({ route: "archvie" })).toThrow(
      expect.objectContaining({ code: "Wheels.RouteNotFound", suggestion: "Did you mean `archive`?" }),
    );
    expect(() => url({ route: "archive" })).toThrow("needs a value for `year`");
    expect(() => url({ route: "archive", year: 24 })).toThrow("does not accept this value for `year`");
    expect(() => url({ route: "boats", format: "/../x" })).toThrow("`format`");
  });

  test("takes its variables out of a helper's props", () => {
    expect(splitUrlOptions({ route: "archive", year: 1, anchor: "a", class: "c", key: 2 }, router)).toEqual([
      { route: "archive", year: 1, anchor: "a", key: 2 },
      { class: "c" },
    ]);
    expect(splitUrlOptions({ action: "a", year: 1 }, router)).toEqual([{ action: "a" }, { year: 1 }]);
  });
});

describe("an absolute URL", () => {
  const local = site(undefined, { origin: { protocol: "http", host: "localhost", port: 3000 } });

  test("has the request's protocol, host and unusual port", () => {
    expect(site().url({ onlyPath: false })).toBe("https://example.test/posts/show");
    expect(local.url({ onlyPath: false })).toBe("http://localhost:3000/posts/show");
  });

  test("takes each part from the options", () => {
    const options = { onlyPath: false, protocol: "https", host: "a.test" };
    expect(local.url({ ...options, port: 8443 })).toBe("https://a.test:8443/posts/show");
    expect(local.url({ ...options, host: "a.test:81" })).toBe("https://a.test:81/posts/show");
  });

  test("must be asked for before a host or protocol is given", () => {
    expect(() => local.url({ host: "a.test" })).toThrow(failure("Wheels.IncorrectArguments"));
    expect(() => local.url({ protocol: "https" })).toThrow(failure("Wheels.IncorrectArguments"));
  });
});

describe("obfuscation", () => {
  test.each(
    Object.entries({ 7: "a11dc", 42: "a01b1", 120: "9d230", 400: "9e221", 2026: "a43e87", 86753: "b721395" }),
  )("turns %s into %s and back", (value, token) => {
    expect(obfuscateParam(Number(value))).toBe(token);
    expect(deobfuscateParam(token)).toBe(value);
  });

  test.each(["0", "007", "-1", "1.5", "1234567890", "facade", "a21dc", "3d1dc", ""])(
    "leaves %j alone",
    (text) => {
      expect([obfuscateParam(text), deobfuscateParam(text)]).toEqual([text, text]);
    },
  );

  test("covers keys, route variables and params, and plain numbers still work", () => {
    const { url, follow } = site(
      ({ get }) => get({ name: "n", pattern: "n/[id]", to: "a#b", constraints: { id: /\d+/ } }),
      {
        obfuscateUrls: true,
      },
    );
    expect(url({ key: 7, params: { page: 42 } })).toBe("/posts/show/a11dc?page=a01b1");
    expect(url({ route: "n", id: 7 })).toBe("/n/a11dc");
    expect([follow("/n/a11dc")?.variables, follow("/n/7")?.variables]).toEqual([{ id: "7" }, { id: "7" }]);
    expect(follow("/a11dc/a01b1")).toMatchObject({ controller: "a11dc", action: "a01b1" });
  });

  test("is undone at any depth of the query", () => {
    const query = { action: "a11dc", boat: Object.assign(newRequestData(), { ids: ["a11dc", "x"] }) };
    expect(new RequestUrl("/", query, { URLRewriting: "On", obfuscateUrls: true }).query).toMatchObject({
      action: "a11dc",
      boat: { ids: ["7", "x"] },
    });
  });
});

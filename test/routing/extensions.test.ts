import { expect, test } from "vitest";
import { appWith } from "../support/app.ts";
import { controller, page, routesFile } from "../support/sources.ts";
import { site } from "./site.ts";

const { follow, url } = site(({ get }) => {
  get({ name: "doc", pattern: "docs/[key].[format]", to: "docs#show" });
  get({ pattern: "guide/*[page].[format]", to: "docs#guide" });
  get({ pattern: "feed.[format]", to: "docs#feed" });
  get({ pattern: "api/[action].[format]", controller: "docs" });
  get({ name: "track", pattern: "tracks/[key].[format]", to: "docs#track", constraints: { key: /\d+/ } });
  get({ pattern: "maps/[key].[format]", to: "docs#map", constraints: { format: /gpx/ } });
});

test.each([
  ["/docs/model.find", { key: "model.find" }],
  ["/docs/1.2", { key: "1.2" }],
  ["/docs/ann@example.com", { key: "ann@example.com" }],
  ["/docs/model.find.json", { key: "model.find", format: "json" }],
  ["/docs/logo.png", { key: "logo", format: "png" }],
  ["/docs/oslo.gpx", { key: "oslo", format: "gpx" }],
  ["/docs/readme.MD", { key: "readme", format: "MD" }],
  ["/docs/orders.ndjson", { key: "orders", format: "ndjson" }],
  ["/docs/1.123", { key: "1.123" }],
  ["/docs/model.constructor", { key: "model.constructor" }],
  ["/guide/a/oslo.kml", { page: "a/oslo", format: "kml" }],
  ["/feed.mine", { format: "mine" }],
  ["/guide/a/model.find", { page: "a/model.find" }],
  ["/feed.gpx", { format: "gpx" }],
  ["/api/list.gpx", { format: "gpx" }],
  ["/tracks/7.gpx", { key: "7", format: "gpx" }],
  ["/maps/oslo.gpx", { key: "oslo", format: "gpx" }],
  ["/maps/oslo.json", { key: "oslo.json" }],
])("%s has the variables %j", (path, variables) => {
  expect(follow(path)?.variables).toEqual(variables);
});

test("a key with a dot is written as it is", () => {
  expect(url({ route: "doc", key: "model.find" })).toBe("/docs/model.find");
  expect(url({ route: "track", key: 7, format: "gpx" })).toBe("/tracks/7.gpx");
});

test("a format that would be read as part of the key goes in the query", () => {
  expect(url({ route: "doc", key: "oslo", format: "gpx" })).toBe("/docs/oslo.gpx");
  expect(url({ route: "doc", key: "oslo", format: "mine" })).toBe("/docs/oslo?format=mine");
  expect(url({ route: "doc", key: "a.b", format: "mine", params: { format: "x", q: 1 } })).toBe(
    "/docs/a.b?format=mine&q=1",
  );
});

test("a link that marks a key's dot still opens", () => {
  expect(follow("/docs/model.find~")?.variables).toEqual({ key: "model.find" });
  expect(follow("/docs/model.find~.json")?.variables).toEqual({ key: "model.find", format: "json" });
});

test.each(["a.find", "a.find~", "a.find~~", "a.gpx", "a.gpx~", "a~", "a."])(
  "the key %s reads back",
  (key) => {
    expect(follow(url({ route: "doc", key }))?.variables).toEqual({ key });
    expect(follow(url({ route: "doc", key, format: "gpx" }))?.variables).toEqual({ key, format: "gpx" });
  },
);

test("a key with a dot gets its page", async () => {
  const app = await appWith({
    ...routesFile(`map.get({ pattern: "docs/[key].[format]", to: "docs#show" });`),
    ...controller("Docs", "show() { return this.renderWith({}); }"),
    ...page("docs/show", "{h.params.key}"),
  });
  expect(await app.get("/docs/model.find")).toMatchObject({ statusCode: 200, body: "model.find" });
});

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

test("a format that would be read as part of the key is refused", () => {
  expect(() => url({ route: "doc", key: "oslo", format: "gpx" })).toThrow("would read `.gpx` as part of");
});

test("a key with a dot gets its page", async () => {
  const app = await appWith({
    ...routesFile(`map.get({ pattern: "docs/[key].[format]", to: "docs#show" });`),
    ...controller("Docs", "show() { return this.renderWith({}); }"),
    ...page("docs/show", "{h.params.key}"),
  });
  expect(await app.get("/docs/model.find")).toMatchObject({ statusCode: 200, body: "model.find" });
});

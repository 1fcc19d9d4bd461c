import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { obfuscateParam } from "../../framework/routing/index.ts";
import { site } from "./site.ts";

const draw = ({ resources, namespace, get }) => {
  resources("boats", ({ resources, collection }) => {
    collection(({ get }) => get("search"));
    resources("legs");
  });
  namespace("admin", ({ resources }) => resources("users"));
  namespace("api", ({ wildcard }) => wildcard());
  get({ name: "doc", pattern: "docs/*[page].[format]", to: "docs#show" });
  get({ name: "profile", pattern: "[handle]/about/me/now", to: "people#about" });
};

const awkward = fc.constantFrom(
  ..."| |.|..|/|//|\\|~|%|%2e|%2F|?|#|&|=|+|,|\0|\n|new|NEW|edit|search|boats|docs|index.cfm|.json|.pdf|a11dc|7|007|İ".split(
    "|",
  ),
);
const text = fc.oneof(
  awkward,
  fc.array(awkward, { maxLength: 4 }).map((parts) => parts.join("")),
  fc.string({ unit: "binary" }),
  fc.nat().map(String),
  fc.nat(999_999_999).map(obfuscateParam),
);

const links = [
  ["priceList#byRegion", ["key"], { controller: "priceList", action: "byRegion" }],
  ["posts#show", ["key"], {}],
  ["boats#index", [], { controller: "boats", action: "index" }],
  ["boats#stats", [], { controller: "boats", action: "stats" }],
  ["boats#edit", ["key"], { controller: "boats", action: "edit" }],
  ["admin/users#edit", ["key"], { controller: "admin/users", action: "edit" }],
  ["api/priceList#edit", ["key"], { controller: "api/priceList", action: "edit" }],
  ["backOffice/old/users#edit", ["key"], { controller: "backOffice/old/users", action: "edit" }],
  ["boats#show", ["key"], { route: "boat" }],
  ["boats#show", ["key"], { route: "boat", format: "json" }],
  ["legs#index", ["boatKey"], { route: "boatLegs" }],
  ["legs#show", ["boatKey", "key"], { route: "boatLeg" }],
  ["docs#show", ["page"], { route: "doc" }],
  ["docs#show", ["page"], { route: "doc", format: "pdf" }],
  ["people#about", ["handle"], { route: "profile" }],
] as const;

describe.each(["On", "Partial", "Off"])("with rewriting %s", (URLRewriting) => {
  test.each([
    { prefix: "", obfuscateUrls: false },
    { prefix: "", obfuscateUrls: true },
    { prefix: "/shop", obfuscateUrls: false },
    { prefix: "/shop", obfuscateUrls: true },
  ])("any URL leads back to its action and values, given %j", (options) => {
    const { url, request, router } = site(draw, { URLRewriting, ...options });
    const property = fc.property(
      fc.constantFrom(...links),
      fc.tuple(text, text),
      text,
      text,
      (link, values, name, q) => {
        const [target, variableNames, fixed] = link;
        const variables = Object.fromEntries(variableNames.map((name, index) => [name, values[index]]));
        const params = { [`q${name}`]: q };

        const received = request(url({ ...fixed, ...variables, params, anchor: q }));
        const match = received.match(router, "GET");

        expect(`${match?.controller}#${match?.action}`).toBe(target);
        expect(match?.variables).toEqual({
          ...variables,
          format: "format" in fixed ? fixed.format : undefined,
        });
        expect(received.query[`q${name}`]).toBe(q);
      },
    );
    fc.assert(property, { seed: 4, numRuns: 1500 });
  });
});

test("any path is matched, unmatched or a 400, and never yields a name that could leave a folder", () => {
  const { router } = site(draw);
  const property = fc.property(fc.array(text), (segments) => {
    let match;
    try {
      match = router.match("GET", segments.join("/"));
    } catch (error) {
      expect(error).toMatchObject({ status: 400 });
    }
    if (match) expect(`${match.controller}#${match.action}`).toMatch(/^[\w-]+(\/[\w-]+)*#[\w-]+$/);
  });
  fc.assert(property, { seed: 4, numRuns: 2000 });
});

import fc from "fast-check";
import { partial, routes } from "ts-wheels";
import { jsx, precompiled } from "ts-wheels/jsx-runtime";
import { expect, test } from "vitest";
import { prepared } from "../../framework/view/html-writer.ts";
import { VALUES } from "../compiler/random-jsx.ts";
import { site } from "./rendering.ts";

const paragraph = precompiled(["<p>", "</p>"], ["children"]);

/** Calls the helper in full, which a tag inside markup may skip. */
const withoutShortcut = ({ type, props }) => <p>{type(props)}</p>;

const common = fc.record({
  children: fc.oneof({ weight: 9, arbitrary: fc.string() }, fc.constantFrom<unknown>(...VALUES)),
  action: fc.constantFrom(undefined, "show", "byRegion"),
  controller: fc.constantFrom(undefined, "priceList"),
  key: fc.constantFrom(undefined, 7, -7, 0, 1.5, 1e21, { key: () => 8 }, "..", '"<&', [1, 2]),
  route: fc.constantFrom(undefined, undefined, undefined, "about", "profile", "unknown"),
});
const names =
  "class title hidden data-x tabIndex onclick style slug text href confirm method anchor onlyPath host";
const other = fc.tuple(
  fc.constantFrom(...names.split(" ")),
  fc.constantFrom("a", "", '"<', "delete", 1, true, false, null, undefined, { top: 1 }),
);

async function outcome(work) {
  try {
    return await work();
  } catch (error) {
    return String(error);
  }
}

test.each([
  {},
  { prefix: "/a&b", settings: { obfuscateUrls: true } },
  { prefix: "/a&b" },
  { settings: { URLRewriting: "Off" } },
  { argumentDefaults: { linkTo: { class: "link" } } },
  { argumentDefaults: { linkTo: { onlyPath: false } } },
  { overrides: { LinkTo: () => "replaced" } },
])("a link inside precompiled markup is the same link, given %j", async (options) => {
  const { render, renderer, request } = site(options);
  const others = fc.array(other, { maxLength: 2 }).map(Object.fromEntries);
  const sameLink = fc.asyncProperty(common, others, fc.nat(4), async (target, attributes, chance) => {
    const htmlIn = (wrap) => {
      const template = partial((_, { LinkTo }) => wrap(jsx(LinkTo, { ...attributes, ...target })));
      return outcome(() =>
        chance === 0
          ? renderer.renderMail({ template, props: {}, request: request() })
          : render(template, { token: "t" }),
      );
    };
    expect(await htmlIn(paragraph)).toEqual(await htmlIn(withoutShortcut));
  });
  await fc.assert(sameLink, { seed: 8, numRuns: 600 });
});

test("links to records are the same as any other, where routes reserve or constrain their numbers", () => {
  const draw = ({ addRoute }) => {
    addRoute({ pattern: "users/show/7", controller: "priceList", action: "show" });
    addRoute({ pattern: "users/show/[key]", controller: "users", action: "show" });
    addRoute({ pattern: "small/[key]", controller: "users", action: "edit", constraints: { key: /\d/ } });
    addRoute({ pattern: "any/[key]/page", controller: "users", action: "print" });
  };
  const declared = routes(draw, { defaultRoutes: false });
  const links = (LinkTo) =>
    ["show", "edit", "print"].flatMap((action) =>
      [7, 8, 70].map((key) => jsx(LinkTo, { action, key, children: key === 8 ? "<8>" : "other" })),
    );
  const htmlIn = (wrap) => site({ routes: declared }).render(({ LinkTo }) => links(LinkTo).map(wrap));
  expect(htmlIn((link) => paragraph(link))).toBe(htmlIn(withoutShortcut));
  expect(htmlIn((link) => paragraph(link))).toContain('"/any/70/page"');
});

test("a simple link becomes part of the HTML around it", () => {
  let node;
  void site().render(({ LinkTo }) => (node = paragraph(<LinkTo key={7}>Seven</LinkTo>)));
  expect(prepared(node, { environment: "production", timeZone: "UTC" }).props.tpl).toEqual([
    '<p><a href="/users/index/7">Seven</a></p>',
  ]);
});

test("a link that cannot be made does no harm unless it is shown", () => {
  const markup = ({ LinkTo }) => [paragraph(<LinkTo route="unknown">Nowhere</LinkTo>), "shown"][1];
  expect(site().render(markup)).toBe("shown");
});

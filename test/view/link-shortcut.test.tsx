import fc from "fast-check";
import { partial } from "ts-wheels";
import { jsx, precompiled } from "ts-wheels/jsx-runtime";
import { expect, test } from "vitest";
import { VALUES } from "../compiler/random-jsx.ts";
import { site } from "./rendering.ts";

const paragraph = precompiled(["<p>", "</p>"], ["children"]);

const common = fc.record({
  children: fc.oneof({ weight: 9, arbitrary: fc.string() }, fc.constantFrom<unknown>(...VALUES)),
  action: fc.constantFrom(undefined, "show", "byRegion"),
  controller: fc.constantFrom(undefined, "priceList"),
  key: fc.constantFrom(undefined, 7, { key: () => 8 }, "..", '"<&', [1, 2]),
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
    expect(await htmlIn(paragraph)).toEqual(await htmlIn((link) => <p>{link}</p>));
  });
  await fc.assert(sameLink, { seed: 8, numRuns: 600 });
});

test("a simple link becomes part of the HTML around it", () => {
  let node;
  void site().render(({ LinkTo }) => (node = paragraph(<LinkTo key={7}>Seven</LinkTo>)));
  expect(node.props.tpl).toEqual(['<p><a href="/users/index/7">Seven</a></p>']);
});

test("a link that cannot be made does no harm unless it is shown", () => {
  const markup = ({ LinkTo }) => [paragraph(<LinkTo route="unknown">Nowhere</LinkTo>), "shown"][1];
  expect(site().render(markup)).toBe("shown");
});

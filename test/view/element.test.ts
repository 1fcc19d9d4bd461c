import fc from "fast-check";
import { h } from "preact";
import { renderToString } from "preact-render-to-string";
import { jsx } from "preact/jsx-runtime";
import { expect, test } from "vitest";
import { element } from "../../framework/view/helper/attributes.ts";
import { prepared } from "../../framework/view/html-writer.ts";
import { ATTRIBUTES, TAGS, UNDATED_VALUES } from "../compiler/random-jsx.ts";

test("a helper's element is what Preact would write, wherever it stands", () => {
  const value = fc.constantFrom<unknown>(...UNDATED_VALUES);
  const name = fc.oneof(
    { weight: 9, arbitrary: ATTRIBUTES },
    fc.constantFrom('a"b', "a b", "<", ""),
    fc.string(),
  );
  const attributes = fc.array(fc.tuple(name, value), { maxLength: 4 }).map(Object.fromEntries);
  const children = fc.oneof(value, fc.constant(h("option", { value: "a", strokeWidth: 1 })));
  const parent = fc.constantFrom("div", "svg", "select");

  const sameHtml = fc.property(TAGS, attributes, children, parent, (tag, given, content, around) => {
    const html = (node) => renderToString(h(around, { value: "a" }, node));
    const written = prepared(element(tag, given, content as never), {
      environment: "production",
      timeZone: "UTC",
    });
    expect(html(written)).toBe(html(jsx(tag, { ...given, children: content })));
  });
  fc.assert(sameHtml, { seed: 8, numRuns: 5000 });
});

import { expect, test } from "vitest";
import { bodiesOf } from "../../framework/mail/bodies.ts";

test.each([
  [[" <p>a</p>\n"], {}, { html: "<p>a</p>" }],
  [["1 < 2"], {}, { text: "1 < 2" }],
  [["Ann <ann@example.test>"], { type: "text" }, { text: "Ann <ann@example.test>" }],
  [["a"], { type: "html" }, { html: "a" }],
  [["<p>a</p>", " a "], {}, { text: "a", html: "<p>a</p>" }],
  [["a", "<p>a</p>"], {}, { text: "a", html: "<p>a</p>" }],
  [["<a", "<b"], {}, { text: "<a", html: "<b" }],
  [["<p>a</p>", "a"], { detectMultipart: false }, { text: "<p>a</p>", html: "a" }],
] as const)("the outputs %j with %j become %j", (outputs, options, bodies) => {
  expect(bodiesOf(outputs, options)).toEqual(bodies);
});

test("a mail has one or two templates", () => {
  expect(() => bodiesOf([])).toThrow("not 0");
  expect(() => bodiesOf(["a", "b", "c"])).toThrow("not 3");
});

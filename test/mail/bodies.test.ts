import { expect, test } from "vitest";
import { bodiesOf } from "../../framework/mail/bodies.ts";

const markup = { html: "<p>a</p>", text: "a" };
const plain = { html: "Ann &lt;ann@example.test>", text: "Ann <ann@example.test>" };

test.each([
  [[markup], {}, { html: markup.html }],
  [[plain], {}, { text: plain.text }],
  [[markup], { type: "text" }, { text: "a" }],
  [[plain], { type: "html" }, { html: plain.html }],
  [[markup, plain], {}, { text: plain.text, html: markup.html }],
  [[plain, markup], {}, { text: plain.text, html: markup.html }],
  [[markup, { html: "<b>b</b>", text: "b" }], {}, { text: "a", html: "<b>b</b>" }],
  [[markup, plain], { detectMultipart: false }, { text: "a", html: plain.html }],
] as const)("the outputs %j with %j become %j", (outputs, options, bodies) => {
  expect(bodiesOf(outputs, options)).toEqual(bodies);
});

test("a mail has one or two templates", () => {
  expect(() => bodiesOf([])).toThrow("not 0");
  expect(() => bodiesOf([plain, plain, plain])).toThrow("not 3");
});

import { expect, test } from "vitest";
import { each, evaluate, render } from "./rendering.ts";

const flash = { success: "<b>Saved</b>", error: "No" };

test("FlashMessages shows a paragraph for each key, sorted", () => {
  expect(render((h) => <h.FlashMessages id="f" />, { flash })).toBeHtml(`
    <div class="flash-messages" id="f">
      <p class="error-message">No</p>
      <p class="success-message">&lt;b>Saved&lt;/b></p>
    </div>`);
});

test("FlashMessages shows only the keys asked for", () => {
  expect(
    each(
      render((h) => <h.FlashMessages keys={["error", "toString"]} />, { flash }),
      "p",
    ),
  ).toEqual(["No"]);
});

test("FlashMessages has no container for no messages, unless asked", () => {
  expect(render((h) => <h.FlashMessages />)).toBe("");
  expect(render((h) => <h.FlashMessages includeEmptyContainer />)).toBeHtml(
    `<div class="flash-messages"></div>`,
  );
});

test("a view reads the flash and the params", () => {
  const read = (h) => [h.flash("error"), h.flash("constructor"), h.flash(), h.params.q];
  expect(evaluate(read, { flash, params: { q: "x" } })).toEqual(["No", "", flash, "x"]);
  const ask = (h) => [h.flashKeyExists("error"), h.flashCount(), h.flashIsEmpty()];
  expect([evaluate(ask, { flash }), evaluate(ask)]).toEqual([
    [true, 2, false],
    [false, 0, true],
  ]);
});

test("CsrfMetaTags gives the token when there is one", () => {
  expect(render((h) => <h.CsrfMetaTags />)).toBe("");
  expect(render((h) => <h.CsrfMetaTags />, { token: "T" })).toBeHtml(
    `<meta name="csrf-param" content="authenticityToken"><meta name="csrf-token" content="T">`,
  );
});

test("a view's flash keys ignore case, as a controller's do", () => {
  expect(evaluate((h) => [h.flash("ERROR"), h.flashKeyExists("Error")], { flash })).toEqual(["No", true]);
  expect(render((h) => <h.FlashMessages keys="Error" />, { flash })).toContain('"error-message">No<');
});

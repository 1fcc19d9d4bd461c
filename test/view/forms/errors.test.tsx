import { describe, expect, test } from "vitest";
import { each, render } from "../rendering.ts";
import { fleetModels } from "./fleet-models.ts";

const { Leg, Ship } = await fleetModels();

function faulty() {
  const ship = Ship.new({ legs: [Leg.new({ destination: "Oslo" })] });
  for (const [property, message] of [
    ["email", "<Bad>"],
    ["email", "Taken"],
    ["phone", "<Bad>"],
  ])
    ship.addError(property, message);
  ship.legs[0].addError("miles", "Too far");
  return ship;
}

const show = (markup, ship = faulty()) => render(markup, { props: { ship } });

test("the error helpers give nothing when there is no error", () => {
  const both = (h) => [
    <h.ErrorMessagesFor objectName="ship" />,
    <h.ErrorMessageOn objectName="ship" property="name" />,
  ];
  expect(show(both, Ship.new())).toBe("");
});

describe.each(["ErrorMessagesFor", "Errors"])("%s", (helper) => {
  const list = (options) => show((h) => h[helper]({ objectName: "ship", ...options }));

  test("lists every message in order, and then the children's", () => {
    expect(list({})).toBeHtml(
      `<ul class="error-messages"><li>&lt;Bad></li><li>Taken</li><li>&lt;Bad></li><li>Too far</li></ul>`,
    );
  });

  test("can leave out repeats and children, or show one child's", () => {
    const short = list({ showDuplicates: false, includeAssociations: false, class: "x" });
    expect(each(short, "ul.x li")).toEqual(["<Bad>", "Taken"]);
    expect(each(list({ association: "legs", position: 1 }), "li")).toEqual(["Too far"]);
  });
});

test.each(["ErrorMessageOn", "Errors"])("%s wraps a property's first message", (helper) => {
  const message = (options) => show((h) => h[helper]({ objectName: "ship", property: "email", ...options }));
  expect(message({})).toBeHtml(`<span class="error-message" id="ship-email--error">&lt;Bad></span>`);
  expect(message({ prependText: "(", appendText: ")", wrapperElement: "p", class: "x", id: "y" })).toBeHtml(
    `<p class="x" id="y">(&lt;Bad>)</p>`,
  );
});

describe("a field with errors", () => {
  const input = `<input type="text" id="ship-email" name="ship[email]" value="" maxlength="80" aria-invalid="true" aria-describedby="ship-email--error">`;
  const Email = ({ h, ...options }) => <h.TextField objectName="ship" property="email" {...options} />;

  test("is wrapped with its label, and described by its message, of which only one has the id", async () => {
    const message = (h) => <h.Errors objectName="ship" property="email" />;
    expect(await show((h) => [<Email h={h} />, message(h), message(h)])).toBeHtml(`
      <span class="field-with-errors"><label for="ship-email">Email${input}</label></span>
      <span class="error-message" id="ship-email--error">&lt;Bad></span>
      <span class="error-message">&lt;Bad></span>`);
  });

  test("is described by a hidden message if the page shows none", async () => {
    expect(await show((h) => <Email h={h} label={false} errorElement="" />)).toBeHtml(
      `${input}<span id="ship-email--error" hidden>&lt;Bad></span>`,
    );
  });

  test("takes another element and class, keeps its own description, and hands its errors to the wrapper", async () => {
    const wrapper = ({ children, errors }) => <section title={errors.join()}>{children}</section>;
    const html = await show((h) => (
      <Email h={h} errorElement="div" errorClass="bad" aria-describedby="hint" wrapper={wrapper} />
    ));
    expect(each(html, "section > div.bad input", "aria-describedby")).toEqual(["ship-email--error hint"]);
    expect(each(html, "section", "title")).toEqual(["<Bad>,Taken"]);
  });

  test("leaves the other fields, and a Tag of the same name, unmarked", () => {
    const html = show((h) => [
      <h.TextField objectName="ship" property="name" />,
      <h.TextFieldTag name="ship[email]" />,
    ]);
    expect([each(html, "input").length, each(html, "span, [aria-invalid]")]).toEqual([2, []]);
  });
});

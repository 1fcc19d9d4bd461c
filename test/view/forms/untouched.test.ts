import { describe, expect, test } from "vitest";
import { each, render } from "../rendering.ts";
import { fleetModels, posted } from "./fleet-models.ts";
import { paramsOf, submission } from "./submission.ts";

const { Ship } = await fleetModels();

const field = (helper, ship, property, options = {}) =>
  render((h) => h[helper]({ objectName: "ship", property, ...options }), { props: { ship } });

/** Stores a value, submits its field after any `change`, and gives what is stored then. */
async function afterSubmitting(helper, property, value, options, change = (_fields) => {}) {
  const ship = await Ship.create({ name: "Fram", [property]: value });
  const fields = new URLSearchParams(submission(field(helper, ship, property, options)));
  change(fields);
  expect(await ship.update(posted(fields))).toBe(true);
  return (await Ship.findByKey(ship.id))[property];
}

test.each([
  ["TextField", "notes", "a\nb", {}],
  ["TextField", "notes", "\na\r\nb\r", {}],
  ["SearchField", "keywords", "a\nb", {}],
  ["HiddenField", "notes", "a\nb", {}],
  ["EmailField", "email", " a@b.c", {}],
  ["UrlField", "website", "http://a.b ", {}],
  ["TextField", "token", null, { type: "color" }],
  ["TextField", "token", "#FF0000", { type: "color" }],
  ["TextField", "token", "July", { type: "month" }],
  ["TextField", "token", "28", { type: "week" }],
  ["TextField", "seats", null, { type: "range" }],
  ["TextField", "seats", 250, { type: "range" }],
  ["TextField", "draught", 2.5, { type: "range" }],
  ["TextField", "departsAt", new Date("2024-07-10T13:05:00Z"), { type: "date" }],
  ["PasswordField", "token", "secret", {}],
  ["CheckBox", "seats", 1, { checkedValue: 40 }],
  ["RadioButton", "size", "Small", { tagValue: "small" }],
  ["Select", "size", "Small", { options: ["small"] }],
  ["Select", "size", "1.50", { options: [1.5] }],
  ["Select", "size", "small", { options: [], includeBlank: true }],
  ["Select", "formats", [1, 2], { options: [1, 2] }],
])("an untouched %s keeps the %s %j, given %j", async (helper, property, value, options) => {
  expect(await afterSubmitting(helper, property, value, options)).toEqual(value);
});

test.each([
  ["token", "#ff0000", { type: "color" }],
  ["token", "2024-07", { type: "month" }],
  ["token", "2024-W28", { type: "week" }],
  ["seats", 250, { type: "range", min: 50, max: 300, step: 100 }],
  ["draught", 0.3, { type: "range", step: 0.1 }],
  ["departsAt", new Date("2024-07-10T00:00:00Z"), { type: "date" }],
])("a stored %s of %j gets the input %j, which can hold it", async (property, value, options) => {
  const html = field("TextField", await Ship.create({ name: "Fram", [property]: value }), property, options);
  expect(each(html, "input", "type")).toEqual([options.type]);
});

test("text with line breaks gets a textarea, also after one line has been shown", () => {
  const shown = (notes) => field("TextField", Ship.new({ notes }), "notes", { class: "wide", label: false });
  expect(each(shown("a"), "input", "value")).toEqual(["a"]);
  expect(shown("a\nb")).toBeHtml(`<textarea id="ship-notes" name="ship[notes]" class="wide">a\nb</textarea>`);
});

test("a password that is typed replaces the stored one", async () => {
  const type = (fields) => fields.set("ship[token]", "new");
  expect(await afterSubmitting("PasswordField", "token", "old", {}, type)).toBe("new");
});

test("a form with only a blank password still sends its record's group", async () => {
  const html = field("PasswordField", await Ship.create({ name: "Fram", token: "old" }), "token");
  expect(Object.keys(posted(new URLSearchParams(submission(html))))).toEqual([]);
});

describe.each([
  ["CheckBoxGroup", {}],
  ["Select", { multiple: true }],
])("a %s of a JSON list", (helper, more) => {
  test.each([
    [
      [1, 2],
      [1, 2, 3],
    ],
    [
      [3, 1.5],
      ["1.5", "3"],
    ],
    [
      ["1", "2"],
      [1, 2],
    ],
    [[1, "a", true], [1]],
    [
      ["HD", "SD"],
      ["SD", "HD"],
    ],
    [["sd"], ["SD"]],
    [["SD"], []],
    [[1, 1], [1]],
    [["", null, "a\nb"], ["SD"]],
    [[{ a: 1 }, [2]], ["SD"]],
    [{ a: 1 }, ["SD"]],
    ["SD", ["SD"]],
  ])("keeps %j among the options %j", async (value, options) => {
    expect(await afterSubmitting(helper, "formats", value, { options, ...more })).toEqual(value);
  });

  test.each([
    [
      [3, 1],
      [1, 2, 3],
      [3, 2],
    ],
    [[3, 1], { 1: "a", 2: "b", 3: "c" }, [3, 2]],
    [
      ["3", "1"],
      [1, 2, 3],
      ["3", "2"],
    ],
    [[], [1, 2], [2]],
    [null, [1, 2], [2]],
    [[], ["1", "2"], ["2"]],
  ])("makes %j, among %j, into %j when 2 is chosen for 1", async (value, options, expected) => {
    const choose = (fields) => {
      fields.delete("ship[formats][]", "1");
      fields.append("ship[formats][]", "2");
    };
    expect(await afterSubmitting(helper, "formats", value, { options, ...more }, choose)).toEqual(expected);
  });

  test.each([[["SD"]], [[1]]])("clears %j when nothing is chosen", async (value) => {
    const clear = (fields) => fields.delete("ship[formats][]");
    expect(await afterSubmitting(helper, "formats", value, { options: value, ...more }, clear)).toEqual([]);
  });
});

test.each(["{", "1", '[{"a":1},["1"],null]', "[2,2]"])("a list's members %s add nothing to it", (members) => {
  expect(paramsOf({ "v[]": "1", "v[]($members)": members }).v).toEqual(["1"]);
});

import { partial } from "ts-wheels";
import { describe, expect, test } from "vitest";
import { each, failure, render } from "../rendering.ts";
import { fleetModels, posted } from "./fleet-models.ts";
import { submission } from "./submission.ts";

const { Port, Ship } = await fleetModels();

const field = (helper, ship, property, options = {}, rendering = {}) =>
  render((h) => h[helper]({ objectName: "ship", property, ...options }), { props: { ship }, ...rendering });
const bare = (helper, ship, property, options = {}) =>
  field(helper, ship, property, { label: false, ...options });
const sent = (fields) => Object.fromEntries(Object.entries(posted(fields)));
const stored = (values) => Ship.create({ name: "Fram", ...values });

describe("a bound field", () => {
  test("takes its name, id, value, label and limits from the model", () => {
    expect(field("TextField", Ship.new({ name: `"A" & <B>` }), "name", { class: "wide" })).toBeHtml(`
      <label for="ship-name">Name
        <input type="text" id="ship-name" name="ship[name]" value="&quot;A&quot; &amp; <B>" class="wide" required maxlength="40">
      </label>`);
  });

  test("lets the call and the application overrule the model", () => {
    const argumentDefaults = { textField: { labelPlacement: "before" } };
    const options = { label: "Called", id: "n", required: false, maxlength: 9 };
    expect(field("TextField", Ship.new(), "name", options, { argumentDefaults })).toBeHtml(
      `<label for="n">Called</label><input type="text" id="n" name="ship[name]" value="" maxlength="9">`,
    );
  });

  test.each([
    ["EmailField", "email", "a@b.c", `type="email" value="a@b.c" maxlength="80"`],
    ["UrlField", "website", "http://a.b", `type="url" value="http://a.b" maxlength="80"`],
    ["TelField", "phone", "+47", `type="tel" value="+47" maxlength="80"`],
    ["SearchField", "keywords", "ice", `type="search" value="ice" maxlength="80"`],
    ["NumberField", "price", "19.90", `type="text" value="19.90" inputmode="decimal"`],
    ["NumberField", "draught", 2.5, `type="text" value="2.5" inputmode="decimal"`],
    ["NumberField", "serial", 9007199254740993n, `type="text" value="9007199254740993" inputmode="numeric"`],
    ["DateField", "builtOn", "2024-07-10", `type="date" value="2024-07-10"`],
    ["TimeField", "opensAt", "13:05:00", `type="time" value="13:05:00"`],
    [
      "DateTimeField",
      "departsAt",
      new Date("2024-07-10T13:05:09Z"),
      `type="datetime-local" value="2024-07-10T13:05:09" step="1"`,
    ],
    ["PasswordField", "password", "secret", `type="password"`],
    ["FileField", "photo", Buffer.from("x"), `type="file"`],
  ])("%s shows %s", (helper, property, value, attributes) => {
    expect(bare(helper, Ship.new({ [property]: value }), property)).toBeHtml(
      `<input id="ship-${property}" name="ship[${property}]" ${attributes}>`,
    );
  });

  test("that is hidden has no label or error marks, and may hold the key", async () => {
    const ship = await stored();
    ship.addError("id", "Wrong");
    expect(field("HiddenField", ship, "id")).toBeHtml(
      `<input type="hidden" id="ship-id" name="ship[id]" value="${ship.id}">`,
    );
  });

  test("that is a TextArea holds text or JSON", () => {
    const ship = Ship.new({ notes: "</textarea>", extras: { a: 1 } });
    expect(bare("TextArea", ship, "notes")).toBeHtml(
      `<textarea id="ship-notes" name="ship[notes]">&lt;/textarea></textarea>`,
    );
    expect(bare("TextArea", ship, "extras")).toBeHtml(
      `<textarea id="ship-extras" name="ship[extras]">{"a":1}</textarea>`,
    );
  });

  test("is empty for a property that the record lacks", () => {
    expect(each(field("TextField", Ship.new(), "nickname", { permitted: true }), "input", "value")).toEqual([
      "",
    ]);
  });

  test("shows what was typed, in an input that can hold it", () => {
    const html = bare("NumberField", Ship.new(posted({ "ship[seats]": "a dozen" })), "seats");
    expect([each(html, "input", "type"), each(html, "input", "value")]).toEqual([["text"], ["a dozen"]]);
  });

  test.each(["name", "value", "checked"])("refuses the attribute %s", async (owned) => {
    const error = await failure(() => field("TextField", Ship.new(), "name", { [owned]: "x" }));
    expect(error.code).toBe("Wheels.IncorrectArguments");
  });
});

describe("objectName", () => {
  const names = (objectName, props) => {
    const html = render((h) => <h.TextField objectName={objectName} property="name" />, { props });
    return [...each(html, "input", "name"), ...each(html, "input", "id")];
  };

  test("can be a dotted path, whose last segment names the field", () => {
    expect(names("dock.boat", { dock: { boat: Ship.new() } })).toEqual(["boat[name]", "boat-name"]);
  });

  test("can be a place in a list, which a saved record replaces with its key", async () => {
    const boats = [Ship.new(), Ship.new(), await stored()];
    const { id } = boats[2];
    expect(names("boats[2]", { boats })).toEqual(["boats[2][name]", "boats-2-name"]);
    expect(names("boats[3]", { boats })).toEqual([`boats[${id}][name]`, `boats-${id}-name`]);
    expect((await failure(() => names("boats[0]", { boats }))).suggestion).toBe("Positions count from 1.");
  });

  test("is looked up among the props of the partial that uses it", () => {
    const Fields = partial((_, h) => <h.TextField objectName="ship" property="name" />);
    const html = render(() => <Fields ship={Ship.new({ name: "Inner" })} />, { props: { ship: Ship.new() } });
    expect(each(html, "input", "value")).toEqual(["Inner"]);
  });

  test("that holds no model is an error with the nearest that does", async () => {
    expect(await failure(() => names("shop", { ship: Ship.new(), shop: {} }))).toMatchObject({
      code: "Wheels.ObjectNotFound",
      suggestion: "Did you mean `ship`?",
    });
  });
});

describe("a field that request data may not set", () => {
  const inEnvironment = (environment) => ({ settings: { environment } });

  test.each(["design", "development"])("is an error in %s, which says what to add", async (environment) => {
    expect(
      await failure(() => field("TextField", Ship.new(), "owner", {}, inEnvironment(environment))),
    ).toMatchObject({
      code: "Wheels.FieldNotAssignable",
      suggestion: expect.stringContaining('Add "owner" to `accessibleProperties` in Ship.init'),
    });
  });

  test.each([
    ["HiddenField", "owner"],
    ["TextField", "id"],
  ])("is an error as a %s for %s", async (helper, property) => {
    expect((await failure(() => field(helper, Ship.new(), property))).code).toBe("Wheels.FieldNotAssignable");
  });

  test.each([
    [{}, "production"],
    [{ permitted: true }, "design"],
    [{ disabled: true }, "design"],
    [{ readonly: true }, "design"],
  ])("is shown with %j in %s", (options, environment) => {
    const html = field("TextField", Ship.new(), "owner", options, inEnvironment(environment));
    expect(each(html, "input:not([permitted])", "name")).toEqual(["ship[owner]"]);
  });
});

describe("CheckBox", () => {
  test("is followed by the value for when it is not ticked", () => {
    expect(bare("CheckBox", Ship.new({ isActive: true }), "isActive")).toBeHtml(`
      <input type="checkbox" id="ship-isActive" name="ship[isActive]" value="1" checked>
      <input type="hidden" name="ship[isActive]($checkbox)" value="0">`);
  });

  test.each([true, false, null])("sends a stored %j back as it is", async (isListed) => {
    const ship = await stored({ isListed });
    expect(Ship.new(posted(submission(field("CheckBox", ship, "isListed")))).isListed).toBe(isListed);
  });

  test("keeps a stored value that is neither of its own", async () => {
    expect(sent(submission(field("CheckBox", await stored({ seats: 7 }), "seats")))).toEqual({ seats: "7" });
  });

  test.each([40, 4])("with values of its own sends back %i", (seats) => {
    const html = field("CheckBox", Ship.new({ seats }), "seats", { checkedValue: 40, uncheckedValue: 4 });
    expect(sent(submission(html))).toEqual({ seats: String(seats) });
  });
});

test("RadioButton is checked by its raw value, and labelled with it", () => {
  const ship = Ship.new({ size: "S & M" });
  expect(field("RadioButton", ship, "size", { tagValue: "s & m" })).toBeHtml(`
    <label for="ship-size-s--m">S &amp; m
      <input type="radio" id="ship-size-s--m" name="ship[size]" value="s &amp; m" checked>
    </label>`);
  expect(field("RadioButton", ship, "size", { tagValue: "L", id: "big", label: "Big" })).toBeHtml(
    `<label for="big">Big<input type="radio" id="big" name="ship[size]" value="L"></label>`,
  );
});

describe("Select", () => {
  test("marks only the option that equals a number, and has no value attribute", () => {
    expect(bare("Select", Ship.new({ seats: 2 }), "seats", { options: ["1", "2", "3"] })).toBeHtml(`
      <select id="ship-seats" name="ship[seats]">
        <option value="1">1</option><option value="2" selected>2</option><option value="3">3</option>
      </select>`);
  });

  test("offers models by their key and first text, or by the fields named", async () => {
    const options = [await Port.create({ name: "Bodø" }), await Port.create({ name: "Oslo" })];
    const html = bare("Select", Ship.new({ portId: options[1].id }), "portId", {
      options,
      includeBlank: "None",
    });
    expect([each(html, "option"), each(html, "[selected]")]).toEqual([["None", "Bodø", "Oslo"], ["Oslo"]]);
    const byName = bare("Select", Ship.new(), "size", { options, valueField: "name", textField: "name" });
    expect(each(byName, "option", "value")).toEqual(["Bodø", "Oslo"]);
  });

  test("offers an enum's members by itself, and asks for options on any other column", async () => {
    expect(each(bare("Select", Ship.new(), "status"), "option")).toEqual(["In Port", "At Sea"]);
    expect((await failure(() => bare("Select", Ship.new(), "size"))).message).toContain("no `options`");
  });

  test.each(["retired", null])("keeps a stored %j that it does not offer", async (size) => {
    const html = field("Select", await stored({ size }), "size", { options: ["small"] });
    expect(sent(submission(html))).toEqual({ size: size ?? "" });
  });
});

describe.each([
  ["CheckBoxGroup", {}],
  ["Select", { multiple: true }],
])("a %s of several", (helper, options) => {
  test.each([[["SD"]], [["SD", "HD"]], [[]]])("sends %j as just that", async (formats) => {
    const html = field(helper, await stored({ formats }), "formats", { options: ["SD", "HD"], ...options });
    expect(sent(submission(html))).toEqual({ formats });
  });

  test("sends nothing for a stored null, which so stays null", async () => {
    expect(submission(field(helper, await stored({}), "formats", { options: ["SD"], ...options }))).toBe("");
  });
});

test("CheckBoxGroup is a fieldset, named by the property's label", () => {
  expect(field("CheckBoxGroup", Ship.new({ formats: ["SD"] }), "formats", { options: ["SD"] })).toBeHtml(`
    <fieldset id="ship-formats">
      <legend>Formats</legend>
      <label for="ship-formats-sd"><input type="checkbox" id="ship-formats-sd" name="ship[formats][]" value="SD" checked>SD</label>
      <input type="hidden" name="ship[formats][]($checkbox)" value="">
    </fieldset>`);
});

describe("date and time selects", () => {
  test.each([
    ["DateSelect", "builtOn", "1892-10-26", "1892-10-26"],
    ["DateSelect", "builtOn", "2140-01-02", "2140-01-02"],
    ["DateSelect", "builtOn", null, ""],
    ["TimeSelect", "opensAt", "13:05:09", "13:05:09"],
    ["DateSelect", "departsAt", new Date("2024-07-10T13:05:09Z"), "2024-07-10T13:05:09"],
    ["TimeSelect", "departsAt", new Date("2024-07-10T13:05:09Z"), "2024-07-10T13:05:09"],
    ["DateTimeSelect", "departsAt", new Date("2024-07-10T13:05:09.250Z"), "2024-07-10T13:05:09.250"],
  ])("%s sends a stored %s of %j back whole", async (helper, property, value, text) => {
    const html = field(helper, await stored({ [property]: value }), property);
    expect(sent(submission(html))).toEqual({ [property]: text });
  });

  test("let a select win over a part that another helper keeps, and blank selects clear the value", async () => {
    const ship = await stored({ departsAt: new Date("2024-07-10T13:05:00Z") });
    const [date, time] = ["DateSelect", "TimeSelect"].map((helper) => field(helper, ship, "departsAt"));
    const changed = new URLSearchParams(submission(date + time));
    changed.set("ship[departsAt]($day)", "11");
    expect(sent(changed)).toEqual({ departsAt: "2024-07-11T13:05:00" });

    const cleared = new URLSearchParams(submission(date));
    for (const part of ["year", "month", "day"]) cleared.set(`ship[departsAt]($${part})`, "");
    expect(sent(cleared)).toEqual({ departsAt: "" });
  });
});

import { describe, expect, test } from "vitest";
import { each, failure, render } from "../rendering.ts";
import { paramsOf, submission } from "./submission.ts";

describe("StartFormTag", () => {
  test("posts to an action, around its children", () => {
    expect(
      render((h) => (
        <h.StartFormTag action="update" key={3} class="f">
          x
        </h.StartFormTag>
      )),
    ).toBeHtml(`<form action="/users/update/3" method="post" class="f">x</form>`);
  });

  test("can upload files, and ask first", () => {
    expect(render((h) => <h.StartFormTag multipart confirm="Sure?" />)).toBeHtml(
      `<form action="/users/index" method="post" enctype="multipart/form-data" data-confirm="Sure?"></form>`,
    );
  });

  test("carries the token when there is one, and a method that browsers lack, but neither in a GET", () => {
    const fields = (method) => submission(render((h) => <h.StartFormTag method={method} />, { token: "T" }));
    expect(["post", "patch", "get"].map(fields)).toEqual([
      "authenticityToken=T",
      "_method=patch&authenticityToken=T",
      "",
    ]);
  });

  test("with GET keeps the query of its URL, which a browser would drop", () => {
    const html = render(
      (h) => <h.StartFormTag method="get" action="find" params={{ a: "1 & 2" }} anchor="x" />,
      {
        settings: { URLRewriting: "Off" },
      },
    );
    expect(paramsOf(submission(html))).toMatchObject({
      controller: "users",
      action: "find",
      a: "1 & 2",
    });
  });

  test("with GET obfuscates hidden and option values, there and nowhere else", () => {
    const page = ({ StartFormTag, HiddenFieldTag, SelectTag }) => {
      const fields = () => [<HiddenFieldTag name="a" value={42} />, <SelectTag name="b" options={[42]} />];
      return [<StartFormTag method="get">{fields()}</StartFormTag>, <StartFormTag>{fields()}</StartFormTag>];
    };
    expect(submission(render(page, { settings: { obfuscateUrls: true } }))).toBe("a=a01b1&b=a01b1&a=42&b=42");
  });
});

test("SubmitTag and ButtonTag have Wheels' defaults, and leave disable and confirm to the script", () => {
  const html = render((h) => [
    <h.SubmitTag />,
    <h.SubmitTag value="Go" disable confirm="Sure?" />,
    <h.ButtonTag />,
    <h.ButtonTag type="reset" value="r" content="<Undo>" disable="Wait" />,
  ]);
  expect(html).toBeHtml(`
    <input type="submit" value="Save changes">
    <input type="submit" value="Go" data-disable data-confirm="Sure?">
    <button type="submit" value="save">Save changes</button>
    <button type="reset" value="r" data-disable="Wait">&lt;Undo></button>`);
});

describe("a label", () => {
  const input = `<input type="text" id="q" name="q" value="">`;
  const around = { prepend: "(", append: ")", prependToLabel: "[", appendToLabel: <hr /> };

  test.each([
    [{ label: "L" }, `[<label for="q">L(${input})</label><hr>`],
    [{ label: "L", labelPlacement: "before" }, `[<label for="q">L</label><hr>(${input})`],
    [{ label: "L", labelPlacement: "after" }, `(${input})[<label for="q">L</label><hr>`],
    [{ label: "" }, `(${input})`],
    [{}, `(${input})`],
  ])("with %j is placed as Wheels places it", (options, expected) => {
    expect(render((h) => <h.TextFieldTag name="q" {...around} {...options} />)).toBeHtml(expected);
  });

  test("takes its own attributes, follows an explicit id, and sits in the wrapper", () => {
    const Row = ({ id, children }) => <p data-for={id}>{children}</p>;
    expect(
      render((h) => <h.TextFieldTag name="q" id="i" label="L" labelClass="l" class="c" wrapper={Row} />),
    ).toBeHtml(
      `<p data-for="i"><label for="i" class="l">L<input type="text" id="i" name="q" value="" class="c"></label></p>`,
    );
  });
});

describe("an input", () => {
  test.each([
    ["TextFieldTag", "text", "a & b"],
    ["EmailFieldTag", "email", "a@b.c"],
    ["UrlFieldTag", "url", "http://a"],
    ["TelFieldTag", "tel", "+47"],
    ["SearchFieldTag", "search", "x"],
    ["DateFieldTag", "date", "2024-02-29"],
    ["TimeFieldTag", "time", "13:05"],
    ["DateTimeFieldTag", "datetime-local", "2024-07-10T13:05"],
    ["HiddenFieldTag", "hidden", 9007199254740993n],
  ])("from %s has the type %s", (name, type, value) => {
    expect(render((h) => h[name]({ name: "f[q]", value }))).toBeHtml(
      `<input type="${type}" id="f-q" name="f[q]" value="${value}">`,
    );
  });

  test.each([0, "1,234"])("from NumberFieldTag is a text input, which can show %s", (value) => {
    const html = render((h) => h.NumberFieldTag({ name: "f[q]", value }));
    expect(["type", "id", "name", "value"].flatMap((name) => each(html, "input", name))).toEqual([
      "text",
      "f-q",
      "f[q]",
      String(value),
    ]);
  });

  test("takes another type", () => {
    expect(
      each(
        render((h) => <h.TextFieldTag name="q" type="color" />),
        "input",
        "type",
      ),
    ).toEqual(["color"]);
  });

  test("for a password or a file has no value", () => {
    expect(
      render((h) => [
        <h.PasswordFieldTag name="p" value="secret" />,
        <h.FileFieldTag name="f" accept=".png" />,
      ]),
    ).toBeHtml(`<input type="password" id="p" name="p"><input type="file" id="f" name="f" accept=".png">`);
  });

  test.each([
    ["DateFieldTag", "2024-02-31"],
    ["TimeFieldTag", "25:00"],
    ["DateTimeFieldTag", "soon"],
  ])("from %s becomes a text input to show %s, which a browser would blank", (name, value) => {
    expect(render((h) => h[name]({ name: "q", value }))).toBeHtml(
      `<input type="text" id="q" name="q" value="${value}">`,
    );
  });

  test("shows a Date in the time zone, as precisely as it is", () => {
    const value = new Date("2024-07-10T23:05:07Z");
    const html = render(
      (h) => ["DateTimeFieldTag", "DateFieldTag", "TimeFieldTag"].map((name) => h[name]({ name, value })),
      { settings: { timeZone: "Europe/Oslo" } },
    );
    expect(each(html, "input", "value")).toEqual(["2024-07-11T01:05:07", "2024-07-11", "01:05:07"]);
    expect(each(html, "input", "step")).toEqual(["1", null, "1"]);
  });

  test("shows nothing for a param that came nested", () => {
    const { q } = paramsOf("q[a]=1");
    expect(
      each(
        render((h) => <h.TextFieldTag name="q" value={q} />),
        "input",
        "value",
      ),
    ).toEqual([""]);
  });
});

test("TextAreaTag keeps markup as text, and a newline at the start", () => {
  expect(render((h) => <h.TextAreaTag name="t" content={"\n</textarea>"} rows={3} />)).toBeHtml(
    `<textarea id="t" name="t" rows="3">\n\n&lt;/textarea></textarea>`,
  );
});

describe("radio buttons and checkboxes", () => {
  test("get an id from their value, and obey checked even when that is empty", () => {
    const html = render((h) => [
      <h.RadioButtonTag name="r" value="Blå Bil!" checked />,
      <h.RadioButtonTag name="r" value="" />,
      <h.RadioButtonTag name="r" value="x" id="own" label="X" />,
      <h.CheckBoxTag name="c" />,
      <h.CheckBoxTag name="c" value="" />,
    ]);
    expect(html).toBeHtml(`
      <input type="radio" id="r-blå-bil" name="r" value="Blå Bil!" checked>
      <input type="radio" id="r" name="r" value="">
      <label for="own">X<input type="radio" id="own" name="r" value="x"></label>
      <input type="checkbox" id="c-1" name="c" value="1">
      <input type="checkbox" id="c" name="c" value="">`);
  });

  test("never share an id", () => {
    const html = render((h) => ["C++", "C#"].map((value) => <h.RadioButtonTag name="r" value={value} />));
    expect(each(html, "input", "id")).toEqual(["r-c", "r-c-2"]);
  });

  test.each([[["SD"]], [[]]])("in a group with %j ticked arrive as just that", (ticked) => {
    const html = render((h) =>
      ["SD", "HD"].map((value) => (
        <h.CheckBoxTag name="formats[]" value={value} checked={ticked.includes(value)} />
      )),
    );
    expect(paramsOf(submission(html)).formats).toEqual(ticked);
  });
});

describe("SelectTag", () => {
  const select = (options) => render((h) => <h.SelectTag name="s" {...options} />);
  const offered = (options) => {
    const html = select(options);
    return each(html, "option", "value").map((value, index) => `${value}=${each(html, "option")[index]}`);
  };
  const rows = [
    { code: "a", name: null, size: 7 },
    { code: "b", name: "Bo", size: 8 },
  ];

  test.each([
    ["values", { options: ["firstName", 2] }, ["firstName=First Name", "2=2"]],
    ["pairs", { options: [[1, "one", "x"], [2]] }, ["1=one", "2=2"]],
    ["an object", { options: { b: "x", A: "y" } }, ["A=y", "b=x"]],
    [
      "a Map",
      {
        options: new Map([
          [10, "x"],
          [9, "y"],
        ]),
      },
      ["9=y", "10=x"],
    ],
    ["rows, by guessing", { options: rows }, ["7=a", "8=b"]],
    ["rows, as told", { options: rows, valueField: "code", textField: "name" }, ["a=", "b=Bo"]],
    ["rows of one column", { options: [{ a: "x" }] }, ["x=x"]],
    ["rows with no number", { options: [{ a: "x", b: "y", c: "z" }] }, ["x=y"]],
    ["nothing", { options: [] }, []],
    ["a blank", { options: [1], includeBlank: true }, ["=", "1=1"]],
    ["a blank with text", { options: [1], includeBlank: "Pick" }, ["=Pick", "1=1"]],
  ])("offers %s", (_, options, expected) => {
    expect(offered(options)).toEqual(expected);
  });

  test("selects the option that equals a number, and has no value attribute", () => {
    expect(select({ options: ["1", "2", "3"], selected: 2 })).toBeHtml(`
      <select id="s" name="s">
        <option value="1">1</option><option value="2" selected>2</option><option value="3">3</option>
      </select>`);
  });

  test.each([
    ["R&D", ["r&d"]],
    ["A", ["A"]],
    ["19.90", ["19.9"]],
    [false, ["0"]],
    ["10", []],
  ])("compares %j loosely but prefers the exact", (selected, expected) => {
    expect(each(select({ options: ["r&d", "a", "A", 19.9, 0, 1], selected }), "[selected]", "value")).toEqual(
      expected,
    );
  });

  test.each([[["1"]], [["1", "3"]], [[]]])("with multiple sends %j back as that list", (selected) => {
    const html = select({ options: [1, 2, 3], multiple: true, selected });
    expect(paramsOf(submission(html)).s).toEqual(selected);
  });

  test("names the field that a wrong one may have meant", async () => {
    expect((await failure(() => select({ options: rows, textField: "nmae" }))).suggestion).toContain(
      "`name`",
    );
  });
});

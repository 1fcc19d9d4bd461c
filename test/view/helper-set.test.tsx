import { partial, timeAgoInWords, truncate } from "ts-wheels";
import { describe, expect, test } from "vitest";
import { runInScope } from "../../framework/support/scope.ts";
import { each, failure, render, site } from "./rendering.ts";

describe("argument defaults", () => {
  const argumentDefaults = {
    textFieldTag: { labelPlacement: "before", class: "input" },
    truncate: { length: 5 },
    URLFor: { onlyPath: false },
    submitTag: { class: "button" },
  };

  test("change options and add attributes, and the call's own win", () => {
    const html = render(
      (h) => [
        <h.TextFieldTag name="a" label="A" class={undefined} />,
        <h.TextFieldTag name="b" class="own" />,
      ],
      { argumentDefaults },
    );
    expect(html).toBeHtml(`
      <label for="a">A</label><input type="text" id="a" name="a" value="" class="input">
      <input type="text" id="b" name="b" value="" class="own">`);
  });

  test("reach a helper that another one uses", () => {
    expect(
      each(
        render((h) => <h.ButtonTo />, { argumentDefaults }),
        "input",
        "class",
      ),
    ).toEqual(["button"]);
  });

  test("apply to functions, imported ones too, in their own application only", () => {
    const page = (h) =>
      [h.truncate("abcdefg"), truncate("abcdefg"), truncate("abcdefg", { length: 6 }), h.URLFor()].join(" ");
    expect(render(page, { argumentDefaults })).toBe("ab... ab... abc... http://example.test/users/index");
    expect(render(page)).toBe("abcdefg abcdefg abc... /users/index");
  });
});

describe("a plugin", () => {
  const app = site({
    argumentDefaults: { timeAgoInWords: { includeSeconds: true }, badge: { tone: "calm" } },
    overrides: {
      timeAgoInWords(...args) {
        return `${this.core.timeAgoInWords(...args)} (approximately)`;
      },
      LinkTo(options) {
        return <this.core.LinkTo {...options} rel="plugin" />;
      },
      Badge({ tone }) {
        return this.LinkTo({ class: tone, text: this.params.action });
      },
      capitalize() {
        return this.URLFor();
      },
    },
  });
  const words = "less than 5 seconds (approximately)";

  test("overrides a helper and reaches the original as core", () => {
    expect(app.render((h) => h.timeAgoInWords(0, { toTime: 0 }))).toBe(words);
  });

  test("overrides the imported function too, within its application", () => {
    expect(runInScope([app.renderer.scope()], () => timeAgoInWords(0, { toTime: 0 }))).toBe(words);
    expect(timeAgoInWords(0, { toTime: 0 })).toBe("less than a minute");
  });

  test("adds a component, which can use the others", () => {
    expect(app.render((h) => <h.Badge />)).toBeHtml(
      `<a href="/users/index" class="calm" rel="plugin">index</a>`,
    );
  });

  test("is told when it needs a page and has none", async () => {
    const { capitalize } = await import("ts-wheels");
    const error = await failure(() => runInScope([app.renderer.scope()], () => capitalize("x")));
    expect(error.code).toBe("Wheels.OutsideView");
  });
});

test("an application's own helper uses the built-in ones and params", () => {
  const Sort = partial(({ by }, { LinkTo, params, humanize }) =>
    params.sort === by ? humanize(by) : <LinkTo params={{ sort: by }} text={humanize(by)} />,
  );
  const Plain = () => [<Sort by="name" />, <Sort by="createdAt" />];
  expect(render(() => <Plain />, { params: { sort: "name" } })).toBeHtml(
    `Name<a href="/users/index?sort=createdAt">Created At</a>`,
  );
});

test.each([
  ["MailTo", { emailAddress: "a@b.c" }, "href"],
  ["ImageTag", { source: "//a.test/a.png" }, "src"],
  ["StyleSheetLinkTag", { source: "a" }, "href"],
  ["JavaScriptIncludeTag", { source: "a" }, "src"],
  ["SubmitTag", {}, "type"],
  ["PasswordFieldTag", { name: "a" }, "type"],
])("%s refuses an attribute that it owns, and in production ignores it", async (name, options, owned) => {
  const page = (h) => h[name]({ ...options, [owned]: "mine" });
  expect(await failure(() => render(page))).toMatchObject({
    code: "Wheels.IncorrectArguments",
    message: expect.stringContaining(`\`${owned}\``),
  });
  expect(render(page, { settings: { environment: "production" } })).toBeHtml(render((h) => h[name](options)));
});

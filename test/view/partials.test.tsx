import { createContext } from "preact";
import { layout, partial, raw } from "ts-wheels";
import { describe, expect, test, vi } from "vitest";
import { each, failure, render, site } from "./rendering.ts";

const Row = partial(({ current, name, mark = "" }) => `${current}.${name}${mark}`);
const rows = [
  { name: "a", city: "Oslo" },
  { name: "b", city: "Oslo" },
  { name: "c", city: "Bodø" },
  { name: "d", city: "Oslo" },
];
const include = (options, rendering) => render((h) => <h.IncludePartial {...options} />, rendering);

describe("IncludePartial", () => {
  const views = { "users/_hi": partial(({ to }) => `Hi ${to}`), "common/_menu": () => "menu" };

  test("renders a file by name, once, with the other options as props", () => {
    expect(include({ partial: "hi", to: "<Ada>" }, { views })).toBeHtml("Hi &lt;Ada>");
    expect(include({ partial: "/common/menu" }, { views })).toBe("menu");
  });

  test("names the file to create, or the one that was meant", async () => {
    expect(await failure(() => include({ partial: "ho" }, { views }))).toMatchObject({
      code: "Wheels.ViewNotFound",
      suggestion: "Did you mean `users/_hi`? Create app/views/users/_ho.tsx with a default export.",
    });
  });

  test.each(["objects", "query"])("renders each of %s with current, and the spacer between", (option) => {
    expect(include({ partial: Row, [option]: rows, spacer: <br /> })).toBeHtml("1.a<br>2.b<br>3.c<br>4.d");
  });

  test("gives an object's properties and getters, and the object itself by the name in `as`", () => {
    class Person {
      #name = "Ada";
      age = 36;
      get name() {
        return this.#name;
      }
    }
    const Card = ({ name, age, person }) => `${name} ${age} ${person instanceof Person}`;
    expect(include({ partial: Card, object: new Person(), as: "person" })).toBe("Ada 36 true");
  });

  test("lets an explicit argument win over a column", () => {
    expect(include({ partial: Row, query: rows.slice(0, 2), name: "x" })).toBe("1.x2.x");
  });

  test("treats rows under another name as plain data", () => {
    expect(include({ partial: ({ list }) => list.length, list: rows })).toBe("4");
  });

  test("gives nothing, not even its layout, for no rows", () => {
    expect(include({ partial: Row, objects: [], layout: () => "frame" })).toBe("");
    expect(include({ partial: [] })).toBe("");
    expect(include({ partial: Row, object: null })).toBe("");
  });

  test("groups runs of equal values, with the last row's columns and the first row's position", () => {
    const City = ({ current, city, name, group }) =>
      `${current} ${city} ${name} ${group.map((row) => row.name).join("")}`;
    expect(include({ partial: City, query: rows, group: "city", spacer: "|" })).toBe(
      "1 Oslo b ab|3 Bodø c c|4 Oslo d d",
    );
  });

  test("refuses to group by a column that is not there, or to guess a partial for plain rows", async () => {
    expect(await failure(() => include({ partial: Row, query: rows, group: "citi" }))).toMatchObject({
      code: "Wheels.GroupColumnNotFound",
      suggestion: "Did you mean `city`?",
    });
    expect((await failure(() => include({ partial: rows }))).code).toBe("Wheels.IncorrectArguments");
  });

  test("wraps the whole output once in a layout, without disturbing the page's", () => {
    const box = layout(({ mark }, h) => (
      <div title={mark}>
        <h.ContentForLayout />
      </div>
    ));
    const outer = layout((_, h) => [
      <h.IncludePartial partial={Row} objects={rows.slice(0, 2)} layout="box" mark="!" />,
      <h.IncludePartial partial={() => "x"} layout={({ children }) => <i>{children}</i>} />,
      <h.ContentForLayout />,
    ]);
    expect(render(() => "page", { views: { "users/_box": box }, layout: outer })).toBeHtml(
      `<div title="!">1.a!2.b!</div><i>x</i>page`,
    );
  });

  test("loads props with dataFunction, which gets the arguments and loses to them", async () => {
    const dataFunction = async ({ mark }) => ({ current: mark.length, name: "loaded", mark: "?" });
    expect(await include({ partial: Row, dataFunction, mark: "!!" })).toBe("2.loaded!!");
  });

  test("passes on a dataFunction's failure", async () => {
    await expect(
      include({ partial: Row, dataFunction: () => Promise.reject(new Error("down")) }),
    ).rejects.toThrow("down");
  });

  test("is what a controller's renderPartial renders", () => {
    const { renderer, request } = site({ views });
    expect(renderer.renderPartial({ partial: "hi", to: "Bo" }, request())).toBe("Hi Bo");
  });
});

describe("a partial that has to wait", () => {
  const later = (h, content) => <h.IncludePartial partial={content} dataFunction={async () => ({})} />;

  test("keeps its place among sections, other helpers and Preact's contexts", async () => {
    const Theme = createContext("none");
    const Inner = partial((_, h) => [
      <h.ContentFor name="s">2</h.ContentFor>,
      <Theme.Consumer>{(theme) => theme}</Theme.Consumer>,
    ]);
    const Outer = partial((_, h) => later(h, Inner));
    const page = (h) => [
      <h.ContentFor name="s">1</h.ContentFor>,
      <Theme.Provider value="dark $&">
        <h.Highlight phrases="dark">{later(h, Outer)}</h.Highlight>
      </Theme.Provider>,
      <h.ContentFor name="s">{later(h, () => "3")}</h.ContentFor>,
    ];
    const frame = layout((_, h) => [<h.IncludeContent name="s" />, <h.ContentForLayout />]);
    expect(await render(page, { layout: frame })).toBeHtml(
      `1\n2\n3<span class="highlight">dark</span> $&amp;`,
    );
  });

  test("cannot be stood in for by a comment that looks like its placeholder", async () => {
    const comment = `<!--${"0".repeat(36)}:0-->`;
    expect(await render((h) => [raw(comment), later(h, () => "x")])).toBe(`${comment}x`);
  });
});

describe("a cached partial", () => {
  function counting(markup = () => "", options) {
    const app = site(options);
    let count = 0;
    const Counted = partial((props, helpers) => [markup(props, helpers), ++count]);
    return (args, request) =>
      app.render((h) => <h.IncludePartial partial={Counted} cache {...args} />, request);
  }

  test("renders once for the same props and request, and again for others", async () => {
    const show = counting();
    const outputs = [];
    for (const [args, request] of [
      [{ a: 1, at: new Date(1), spacer: <hr /> }],
      [{ a: 1, at: new Date(1), spacer: <hr /> }],
      [{ a: "1", at: new Date(1), spacer: <hr /> }],
      [{ a: 1, at: new Date(2), spacer: <hr /> }],
      [{ a: 1, at: new Date(1), spacer: <br /> }],
      [{ a: 1, at: new Date(1), spacer: <hr /> }, { cacheKey: "/users?page=2" }],
      [{ objects: [{ id: 1n }] }],
      [{ objects: [{ id: 2n }] }],
      [{ objects: [{ id: 1n }] }],
    ]) {
      outputs.push(await show(args, request));
    }
    expect(outputs.join("")).toBe("112345676");
  });

  test("is told from another partial with the same source text", async () => {
    const app = site();
    const first = ((text) => partial(() => text))("one");
    const second = ((text) => partial(() => text))("two");
    expect(
      await app.render((h) => [first, second].map((each) => <h.IncludePartial partial={each} cache />)),
    ).toBe("onetwo");
  });

  test.each([
    [true, 60],
    [5, 5],
  ])("with cache=%j lasts %i minutes", async (cache, minutes) => {
    vi.useFakeTimers({ toFake: ["Date", "performance"] });
    const show = counting();
    await show({ cache });
    vi.advanceTimersByTime(minutes * 60_000 - 1000);
    const within = await show({ cache });
    vi.advanceTimersByTime(2000);
    const after = await show({ cache });
    vi.useRealTimers();
    expect([within, after]).toEqual(["1", "2"]);
  });

  test.each([
    ["cachePartials is off", { settings: { cachePartials: false } }, {}, {}],
    ["the request may not use caches", {}, {}, { cacheKey: false }],
    ["a prop is a function", {}, { format: () => "" }, {}],
  ])("is rendered each time when %s", async (_, options, args, request) => {
    const show = counting(undefined, options);
    expect([await show(args, request), await show(args, request)]).toEqual(["1", "2"]);
  });

  test("is not shared once it has read the flash or a token", async () => {
    const greet = counting((_, { flash }) => flash("hi"));
    expect([await greet({}, { flash: { hi: "Ada" } }), await greet()]).toEqual(["Ada1", "2"]);
    const form = counting((_, h) => <h.ButtonTo />);
    await form({}, { token: "A" });
    expect(each(await form({}, { token: "B" }), "[name=authenticityToken]", "value")).toEqual(["B"]);
  });

  test("still adds to its sections on a hit, and skips its dataFunction", async () => {
    const show = counting((_, h) => (
      <h.ContentFor name="head">
        <link rel="x" />
      </h.ContentFor>
    ));
    const dataFunction = vi.fn(() => ({}));
    const frame = layout((_, h) => [<h.IncludeContent name="head" />, <h.ContentForLayout />]);
    await show({ dataFunction }, { layout: frame });
    expect(await show({ dataFunction }, { layout: frame })).toBeHtml(`<link rel="x">1`);
    expect(dataFunction).toHaveBeenCalledOnce();
  });
});

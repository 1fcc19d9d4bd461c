import { layout, partial, raw } from "ts-wheels";
import { describe, expect, test } from "vitest";
import { partialPath, templatePath } from "../../framework/view/template-names.ts";
import { each, failure, render, site } from "./rendering.ts";

const application = layout(({ site }, { ContentForLayout, IncludeContent }) => (
  <main title={site}>
    <h1>
      <IncludeContent name="title" defaultValue="<none>" />
    </h1>
    <ContentForLayout />
  </main>
));

describe("a layout", () => {
  test("places the page, which has rendered first, and gets its variables", () => {
    const page = (h) => [<p>Hi</p>, <h.ContentFor name="title">A & B</h.ContentFor>];
    expect(render(page, { layout: application, props: { site: "s" } })).toBeHtml(
      `<main title="s"><h1>A &amp; B</h1><p>Hi</p></main>`,
    );
  });

  test("shows a section's default, or nothing, when the page added none", () => {
    expect(
      each(
        render(() => "", { layout: application }),
        "h1",
      ),
    ).toEqual(["<none>"]);
    expect(render((h) => <h.IncludeContent name="none" />)).toBe("");
  });

  test("that is a plain component gets the page as children", () => {
    expect(render(() => <p>Hi</p>, { layout: ({ children }) => <div>{children}</div> })).toBeHtml(
      "<div><p>Hi</p></div>",
    );
  });

  test("that starts a document gets a doctype", () => {
    const document = layout((_, h) => (
      <html lang="en">
        <h.IncludeContent />
      </html>
    ));
    expect(render(() => "x", { layout: document })).toBe(`<!DOCTYPE html><html lang="en">x</html>`);
  });
});

describe("IncludeLayout", () => {
  const nested = (name) =>
    layout((_, { IncludeLayout, ContentFor, ContentForLayout }) => (
      <IncludeLayout name={name}>
        <ContentFor name="title">Users</ContentFor>
        <section>
          <ContentForLayout />
        </section>
      </IncludeLayout>
    ));

  test.each(["/layout", undefined])("nests a controller's layout in the application's, named %s", (name) => {
    const views = { layout: application, "users/layout": nested(name) };
    expect(render(() => "page", { views, layout: views["users/layout"], props: { site: "s" } })).toBeHtml(
      `<main title="s"><h1>Users</h1><section>page</section></main>`,
    );
  });

  test("by default goes through the controller's layout, and without children passes the page on", () => {
    const views = { layout: application, "users/layout": nested() };
    const print = layout((_, h) => <h.IncludeLayout />);
    expect(
      each(
        render(() => "page", { views, layout: print }),
        "main > section",
      ),
    ).toEqual(["page"]);
  });

  test("refuses to nest a layout in itself", async () => {
    const views = { layout: nested("/layout") };
    expect((await failure(() => render(() => "", { views, layout: views.layout }))).message).toContain(
      "itself",
    );
  });
});

test.each([
  [{}, "a b c x"],
  [{ position: "first" }, "x a b c"],
  [{ position: 2 }, "a x b c"],
  [{ position: 99 }, "a b c x"],
  [{ position: -1 }, "x a b c"],
  [{ overwrite: true }, "a b x"],
  [{ overwrite: true, position: "first" }, "x b c"],
  [{ overwrite: true, position: 2 }, "a x c"],
  [{ overwrite: true, position: 99 }, "a b x"],
  [{ overwrite: "all" }, "x"],
])("ContentFor with %j gives the lines %s", (options, lines) => {
  const html = render(({ ContentFor, IncludeContent }) => [
    ["a", "b", "c"].map((piece) => <ContentFor name="s">{piece}</ContentFor>),
    <ContentFor name="s" {...options}>
      x
    </ContentFor>,
    <IncludeContent name="s" />,
  ]);
  expect(html).toBe(lines.replaceAll(" ", "\n"));
});

describe("a template's name", () => {
  test.each([
    ["x", "users/x", "users/_x"],
    ["Sub/X.cfm", "users/sub/x", "users/sub/_x"],
    ["/x", "x", "_x"],
    ["/common/menu", "common/menu", "common/_menu"],
    ["_x", "users/_x", "users/_x"],
  ])("%s stands for %s, and as a partial for %s", (name, page, part) => {
    expect([templatePath(name, "users"), partialPath(name, "users")]).toEqual([page, part]);
  });

  test.each(["../../x", "/../x", "a/../../../x", "..\\x", "C:/x", "x\0"])("%j is refused", (name) => {
    expect(() => templatePath(name, "users")).toThrow("leads out of app/views");
  });
});

describe("mail", () => {
  const { renderer, request } = site();
  const mail = (markup) =>
    renderer.renderMail({ template: partial(markup), props: { name: `<O'B> & "S"` }, request: request() });

  test("as text has no tags and is not escaped, and its URLs are absolute", async () => {
    const { text } = await mail(({ name }, h) => [
      raw(" <b>Hi</b>"),
      ` ${name} &amp; ${h.URLFor({ params: "a=1&b=2" })}\n`,
    ]);
    expect(text).toBe(`Hi <O'B> & "S" &amp; http://example.test/users/index?a=1&b=2`);
  });

  test("asks for baseUrl, rather than show an image from no host", async () => {
    const template = partial((_, h) => <h.ImageTag source="a.png" width={1} height={1} />);
    await expect(
      renderer.renderMail({ template, props: {}, request: request({ origin: { protocol: "https" } }) }),
    ).rejects.toMatchObject({ code: "Wheels.BaseUrlMissing" });
  });

  test("as HTML has absolute links and images", async () => {
    const { html } = await mail(({ name }, h) => [
      <h.LinkTo action="add" text={name} />,
      <h.LinkTo action="add" onlyPath text="" />,
      <h.ImageTag source="a.png" width={1} height={1} />,
    ]);
    expect(each(html, "a")).toEqual([`<O'B> & "S"`, ""]);
    expect(each(html, "a", "href")).toEqual(["http://example.test/users/add", "/users/add"]);
    expect(each(html, "img", "src")).toEqual(["http://example.test/images/a.png"]);
  });
});

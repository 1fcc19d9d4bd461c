import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { writeFiles } from "../support/files.ts";
import { each, failure, site } from "./rendering.ts";

const folder = await mkdtemp(join(tmpdir(), "wheels-assets-"));
const publicFolder = join(folder, "public");
const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="30" height="20"></svg>`;
await writeFiles(folder, {
  "secret.txt": "x",
  "public/stylesheets/site.css": "a{}",
  "public/images/my_new-logo.v2.svg": svg,
  "public/images/a b#.svg": svg,
  "public/images/notes.png": "not an image",
});
afterAll(() => rm(folder, { recursive: true }));

const { render } = site({ publicFolder, settings: { assetQueryString: false } });
const stylesheet = (app, options) =>
  each(
    app.render((h) => <h.StyleSheetLinkTag source="site" />, options),
    "link",
    "href",
  )[0];

test("StyleSheetLinkTag links each source, adding folder and extension where they are missing", () => {
  expect(render((h) => <h.StyleSheetLinkTag sources={["a.min", "b.css", "https://c.test/c?x"]} />)).toBeHtml(`
    <link rel="stylesheet" type="text/css" media="all" href="/stylesheets/a.min.css">
    <link rel="stylesheet" type="text/css" media="all" href="/stylesheets/b.css">
    <link rel="stylesheet" type="text/css" media="all" href="https://c.test/c?x">`);
  expect(
    each(
      render((h) => <h.StyleSheetLinkTag source="a" media="print" />),
      "link",
      "media",
    ),
  ).toEqual(["print"]);
});

test("JavaScriptIncludeTag does the same for scripts", () => {
  expect(render((h) => <h.JavaScriptIncludeTag sources={["a", "/vendor/b.js", "//c.test/c"]} defer />))
    .toBeHtml(`
    <script type="text/javascript" defer src="/javascripts/a.js"></script>
    <script type="text/javascript" defer src="/vendor/b.js"></script>
    <script type="text/javascript" defer src="//c.test/c"></script>`);
});

describe("an asset's URL", () => {
  test("carries the hash of its content, which changes with the file", async () => {
    const app = site({ publicFolder, prefix: "/shop", settings: { cacheImages: false } });
    const cached = site({ publicFolder, prefix: "/shop" });
    const before = stylesheet(app);
    expect(before).toBe(
      `/shop/stylesheets/site.css?v=${app.renderer.assets.hashOf("/stylesheets/site.css")}`,
    );
    expect(stylesheet(cached)).toBe(before);
    await writeFiles(publicFolder, { "stylesheets/site.css": "a{color:red}" });
    expect(stylesheet(app)).toMatch(/site\.css\?v=[\da-f]{12}$/);
    expect(stylesheet(app)).not.toBe(before);
    expect(stylesheet(cached)).toBe(before);
  });

  test("can carry a fixed text instead", () => {
    expect(stylesheet(site({ settings: { assetQueryString: "1.2" } }))).toBe("/stylesheets/site.css?v=1.2");
  });

  test("is on the asset host for the page's protocol, always the same one", () => {
    const app = site({ settings: { assetPaths: { http: ["a.test", "b.test"], https: "s.test" } } });
    expect(stylesheet(app)).toMatch(/^http:\/\/[ab]\.test\/stylesheets\/site\.css$/);
    expect(stylesheet(app)).toBe(stylesheet(app));
    expect(stylesheet(app, { origin: { protocol: "https", host: "x" } })).toBe(
      "https://s.test/stylesheets/site.css",
    );
  });

  test.each(["/../secret.txt", "/images", "/a\0b", "/missing.css"])("has no hash for %j", (path) => {
    expect(site({ publicFolder }).renderer.assets.hashOf(path)).toBeUndefined();
  });
});

describe("ImageTag", () => {
  test("measures the file and names it in words", () => {
    expect(render((h) => <h.ImageTag source="my_new-logo.v2.svg" />)).toBeHtml(
      `<img src="/images/my_new-logo.v2.svg" alt="My new logo" width="30" height="20">`,
    );
  });

  test("fills in each missing side without scaling, and encodes the name", () => {
    expect(render((h) => <h.ImageTag source="a b#.svg" width={300} alt="" />)).toBeHtml(
      `<img src="/images/a%20b%23.svg" alt="" width="300" height="20">`,
    );
  });

  test("leaves an image on another site alone", () => {
    expect(render((h) => <h.ImageTag source="https://a.test/x/cat.png" />)).toBeHtml(
      `<img src="https://a.test/x/cat.png" alt="Cat">`,
    );
  });

  test.each([
    ["nope.png", "Wheels.ImageFileNotFound"],
    ["../../secret.txt", "Wheels.ImageFileNotFound"],
    ["notes.png", "Wheels.ImageFormatNotSupported"],
  ])("fails on %s with %s", async (source, code) => {
    expect(await failure(() => render((h) => <h.ImageTag source={source} />))).toMatchObject({ code });
  });

  test("also serves the image of a button", () => {
    const image = "a b#.svg";
    const html = render((h) => [
      <h.SubmitTag image={image} />,
      <h.ButtonTag image={image} />,
      <h.ButtonTo image={image} text="Go" />,
    ]);
    expect(html).toBeHtml(`
      <input type="image" src="/images/a%20b%23.svg" alt="A b#" width="30" height="20">
      <button type="submit" value="save"><img src="/images/a%20b%23.svg" alt="A b#" width="30" height="20"></button>
      <form action="/users/index" method="post">
        <input type="image" src="/images/a%20b%23.svg" alt="Go" width="30" height="20">
      </form>`);
  });
});

test("WheelsScriptTag loads the static script from under the prefix", () => {
  const html = site({ prefix: "/shop" }).render((h) => <h.WheelsScriptTag nonce="n" />);
  expect(each(html, "script[defer][nonce=n]", "src")).toEqual([
    expect.stringMatching(/^\/shop\/wheels\/wheels\.js\?v=\w+$/),
  ]);
});

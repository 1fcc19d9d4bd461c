import { parseHTML } from "linkedom";
import { afterAll, expect, test } from "vitest";
import { startApp } from "../support/app.ts";
import { controller, migration, page } from "../support/sources.ts";

const upload = (options) =>
  `<h.StartFormTag ${options}><p><h.FileFieldTag name="scan" /></p></h.StartFormTag>`;

const app = await startApp({
  files: {
    ...controller("Tickets", `reply() { return this.renderText("Sent"); }`),
    ...page("pages/field", `<h1>Field</h1>\n<p>\n<h.TextField objectName="nothing" property="name" /></p>`),
    ...page("pages/unloaded", "{props.comment.user.name}"),
    ...page("pages/plain", upload("")),
    ...page("pages/multipart", `<h.StartFormTag />${upload("multipart")}`),
  },
});
afterAll(app.close);

const textAt = async (url) => parseHTML((await app.get(url)).body).document.body.textContent;

test("a helper's error shows the line of its tag", async () => {
  expect(await textAt("/pages/field")).toContain("Line 4 of app/views/pages/field.tsx");
});

test("a method that hides one of the controller's properties is named", async () => {
  expect(await textAt("/tickets/reply")).toContain("The method reply of app/controllers/Tickets.ts hides");
});

test("a file field needs a multipart form", async () => {
  expect(await textAt("/pages/plain")).toContain("<StartFormTag multipart>");
  expect((await app.get("/pages/multipart")).statusCode).toBe(200);
});

test("an error that the compiler would find says so, and a migration that has not run is named", async () => {
  const before = await textAt("/pages/unloaded");
  expect(before).toContain("Run npx wheels check");
  expect(before).not.toContain("db migrate");

  await app.write(migration("2_add_priority", ""));
  expect(await textAt("/pages/field")).toContain("Run npx wheels db migrate. Still to run: 2_add_priority.");
});

test("a view and its controller can take the framework as a namespace", async () => {
  const file = (code) => `import * as w from "ts-wheels";\n${code}`;
  await app.write({
    "app/controllers/Spaced.ts": file(
      `export class Spaced extends w.Controller<"spaced"> { index() { return { word: "Hi" }; } }`,
    ),
    "app/views/spaced/index.tsx": file(`export default w.view("spaced/index", ({ word }) => word);`),
    "app/views/spaced/letter.tsx": file(`export default w.partial(() => "Not w.view(…), so no page");`),
  });
  expect((await app.get("/spaced")).body).toBe("Hi");
  expect((await app.get("/spaced/letter")).statusCode).toBe(404);
});

test.each(["/loose/index", "/lone/index"])("%s says that its file is there, but is no page", async (url) => {
  const plain = "export default () => <p>Hi</p>;";
  await app.write({
    ...controller("Loose", "index() {}"),
    "app/views/loose/index.tsx": plain,
    "app/views/lone/index.tsx": plain,
  });
  expect(await textAt(url)).toContain(`app/views${url}.tsx is not a page`);
});

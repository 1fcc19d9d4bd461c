import { parseHTML } from "linkedom";
import { afterAll, expect, it } from "vitest";
import { startApp } from "../support/app.ts";
import { controller, settingsFile } from "../support/sources.ts";
import { unmetTypeExpectations } from "../support/typecheck.ts";

const app = await startApp({
  prefix: "/shop",
  files: {
    ...controller("Notes", "index() { return this.renderNothing(); }"),
    ...settingsFile({ URLRewriting: "Partial" }),
    "app/config/routes.ts": `import { routes } from "ts-wheels";
      export default routes(({ get }) => get({ pattern: "notes", to: "notes#index" }), { defaultRoutes: false });`,
    "app/plugins/greeter/index.tsx": `import { plugin } from "ts-wheels";
      export default plugin({
        name: "Greeter",
        mixin: { view: { shout: (text: string) => text.toUpperCase() } },
        page() {
          const { params, LinkTo, StartFormTag, TextFieldTag } = this;
          return (
            <StartFormTag>
              <output>{typeof params.name === "string" && this.shout(params.name)}</output>
              <TextFieldTag name="name" />
              <LinkTo id="own" params={{ name: "Bo" }} />
              <LinkTo id="other" controller="notes" action="index" />
            </StartFormTag>
          );
        },
      });`,
    "app/plugins/slow/index.tsx": `import { plugin } from "ts-wheels";
      export default plugin({
        name: "Slow",
        async page() {
          // error: Did you mean 'params'
          void this.parms;
          return <output>{await Promise.resolve(this.params.key)}</output>;
        },
      });`,
  },
});
afterAll(app.close);

const PAGE = "/shop/wheels/plugins/Greeter";
const find = ({ body }, selector) => parseHTML(body).document.querySelector(selector);

it("takes params from its query, its form and a multipart form", async () => {
  expect(find(await app.get(`${PAGE}?name=Ann`), "output")?.textContent).toBe("ANN");
  expect(find(await app.post(PAGE, { name: "Bo" }), "output")?.textContent).toBe("BO");
  const payload = new FormData();
  payload.set("name", "Cy");
  expect(find(await app.send({ method: "POST", url: PAGE, payload }), "output")?.textContent).toBe("CY");
});

it("has forms and links that lead back to it, unless they name another page", async () => {
  const response = await app.get(PAGE);
  expect(find(response, "form")?.getAttribute("action")).toBe(PAGE);
  expect(find(response, "#own")?.getAttribute("href")).toBe(`${PAGE}?name=Bo`);
  expect(find(response, "#other")?.getAttribute("href")).toBe("/shop/index.cfm/notes");
});

it("can wait", async () => {
  expect(find(await app.get("/shop/wheels/plugins/slow?key=7"), "output")?.textContent).toBe("7");
});

it("refuses a form from another site", async () => {
  expect((await app.post(PAGE, { name: "Bo" }, { "sec-fetch-site": "cross-site" })).statusCode).toBe(403);
});

it("is typed", async () => {
  expect(await unmetTypeExpectations(app.root)).toEqual([]);
});

import { afterAll, expect, test } from "vitest";
import { startApp } from "../support/app.ts";
import { controller, migration, page, settingsFile } from "../support/sources.ts";

const NAME_THE_PAGE =
  "<code>{ controller: &quot;products&quot;, action: &quot;show&quot;, key: product }</code>";
const USE_URL = "<code>redirectTo({ url })</code>";

const calls = {
  redirect: ["this.redirectTo(product)", NAME_THE_PAGE],
  redirectUrl: ["this.redirectTo({ url: product })", NAME_THE_PAGE],
  redirectAction: ["this.redirectTo({ action: product })", NAME_THE_PAGE],
  redirectText: ['this.redirectTo("/products")', USE_URL],
  redirectList: ["this.redirectTo([product])", "was given a list"],
  address: ["this.renderText(this.URLFor(product))", NAME_THE_PAGE],
};
const markup = {
  helper: ["{h.URLFor(props.product)}", NAME_THE_PAGE],
  href: ["<h.LinkTo href={props.product} />", NAME_THE_PAGE],
  link: ["<p><h.LinkTo action={props.product} key={1}>A</h.LinkTo></p>", NAME_THE_PAGE],
  route: ["<h.ButtonTo route={props.product} />", NAME_THE_PAGE],
  form: ["<h.StartFormTag action={props.product} />", NAME_THE_PAGE],
  attribute: ["<h.LinkTo to={props.product} />", NAME_THE_PAGE],
};

const LOAD = 'const product = wheels.model("product").new({ id: 1 });';
const app = await startApp({
  files: {
    // Defaults are laid under a copy of the options, which is no longer a record.
    ...settingsFile(
      { functionName: "URLFor", onlyPath: true },
      { functionName: "redirectTo", statusCode: 301 },
    ),
    ...migration("1_products", `await db.schema.createTable("products", (t) => t.increments());`),
    ...controller(
      "Shop",
      [
        ...Object.entries(calls).map(([name, [call]]) => `${name}() { ${LOAD} return ${call}; }`),
        ...Object.keys(markup).map((name) => `${name}() { ${LOAD} return { product }; }`),
      ].join("\n"),
    ),
    ...Object.assign({}, ...Object.entries(markup).map(([name, [tags]]) => page(`shop/${name}`, tags))),
  },
});
afterAll(app.close);

test.each(Object.entries({ ...calls, ...markup }))(
  "says how to name the page: %s",
  async (name, [, words]) => {
    const { body } = await app.get(`/shop/${name}`);
    expect(/<h1>(.*?)<\/h1>/.exec(body)?.[1]).toBe("Wheels.IncorrectArguments");
    expect(body).toContain(words);
  },
);

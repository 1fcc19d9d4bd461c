import { afterAll, describe, expect, it } from "vitest";
import { startApp } from "../support/app.ts";
import { controller } from "../support/sources.ts";

const view = (name, options) => ({
  [`app/views/news/${name}.tsx`]: `import { partial, view } from "ts-wheels";
    const Name = ({ team }) => team.name;
    const Form = partial((_, { StartFormTag }) => <StartFormTag action="plain">Go</StartFormTag>);
    export default view("news/${name}", (_, h) => <h.IncludePartial ${options} cache />);`,
});
const files = {
  ...controller("News", "static init() { this.protectsFromForgery(); }"),
  ...view("plain", `partial={Name} team={{ name: "Red" }}`),
  ...view("inline", `partial={() => "inline"}`),
  ...view("opaque", `partial={Name} team={{ name: "Red" }} price={new Intl.NumberFormat()}`),
  ...view("form", `partial={Form}`),
};
const testing = await startApp({ files, env: { WHEELS_ENV: "testing" } });
afterAll(testing.close);
const development = await startApp({ files, env: { WHEELS_ENV: "development" } });
afterAll(development.close);

async function warningsOf(app, action) {
  app.logs.length = 0;
  for (let n = 0; n < 3; n++) expect((await app.get(`/news/${action}`)).statusCode).toBe(200);
  return app.logs.map(({ msg }) => msg);
}

describe.each([
  ["with caching on", testing],
  ["in development, where caching is off", development],
])("%s", (_, app) => {
  it.each([
    ["inline", /news#inline.*top of a file/],
    ["opaque", /news#opaque.*`price`/],
  ])("warns once that the %s partial cannot be cached", async (action, message) => {
    expect(await warningsOf(app, action)).toEqual([expect.stringMatching(message)]);
  });

  it("says nothing of a partial that can be", async () => {
    expect(await warningsOf(app, "plain")).toEqual([]);
  });
});

it("warns of a cached partial that holds a forgery token", async () => {
  expect(await warningsOf(testing, "form")).toEqual([expect.stringMatching(/news#form.*forgery token/)]);
});

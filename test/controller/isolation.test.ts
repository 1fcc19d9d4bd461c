import { expect, it } from "vitest";
import { appWith } from "../support/app.ts";
import { controller, migration, page } from "../support/sources.ts";

const files = {
  ...migration(
    "1_notes",
    `await db.schema.createTable("notes", (table) => { table.increments(); table.string("owner"); });`,
  ),
  ...controller(
    "Desk",
    `static init() { this.caches({ action: "greet" }); this.filters({ through: "identify" }); }
     name = "";
     private async identify() { await pause(); this.name = this.session.name; }

     async signIn() {
       await pause();
       this.session.name = this.params.name;
       await wheels.transaction(async () => {
         await Note().create({ owner: this.param("name") });
         await pause();
         if (this.params.abort === "true") throw new RangeError();
       }).catch((error) => { if (!(error instanceof RangeError)) throw error; });
       this.flashInsert({ note: this.params.name });
       return this.redirectTo({ action: "show", key: this.params.name });
     }
     async show() {
       const notes = await Note().findAll({ where: { owner: this.name }, page: 1 });
       await pause();
       return { notes };
     }
     async greet() { await pause(); return this.renderText("Hi " + this.name); }`,
    `let calls = 0;
     const pause = () => new Promise((done) => setTimeout(done, (calls++ * 7) % 5));
     const Note = () => wheels.model("note");`,
  ),
  ...page(
    "desk/show",
    `{[props.name, h.params.key, h.flash("note"), props.notes.map((note) => note.owner), h.pagination().totalRecords].join("|")}`,
  ),
};

it("keeps 200 concurrent visitors' params, flash, session, transaction and cached content apart", async () => {
  const app = await appWith(files, { env: { WHEELS_ENV: "production" } });
  const address = await app.listen();

  async function visit(name, abort) {
    const body = new URLSearchParams({ name, abort });
    const signedIn = await fetch(`${address}/desk/sign-in`, { method: "POST", body, redirect: "manual" });
    const headers = { cookie: signedIn.headers.getSetCookie()[0].split(";")[0] };
    const shown = await fetch(address + signedIn.headers.get("location"), { headers });
    const cookie = shown.headers.getSetCookie()[0].split(";")[0];
    return [await shown.text(), await (await fetch(`${address}/desk/greet`, { headers: { cookie } })).text()];
  }

  const visitors = Array.from({ length: 200 }, (_, index) => [`v${index}`, index % 3 === 0] as const);
  expect(await Promise.all(visitors.map(([name, abort]) => visit(name, abort)))).toEqual(
    visitors.map(([name, abort]) => [`${name}|${name}|${name}|${abort ? "|0" : `${name}|1`}`, `Hi ${name}`]),
  );
  expect(app.logs).toEqual([]);
});

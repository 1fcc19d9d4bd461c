import { expect, it } from "vitest";
import { appWith } from "../support/app.ts";
import { scratchUrl } from "../support/databases.ts";
import { knownKinds } from "./existing-database.ts";

const TYPES = { SQLite: "datetime", PostgreSQL: "timestamptz", MySQL: "datetime(6)" };

it.each(knownKinds)("follows a link to a record whose key has microseconds, on %s", async (kind) => {
  const app = await appWith(
    {
      "app/db/migrations/1_readings.ts": `export async function up(db) {
        await db.raw("create table readings (id int, taken_at ${TYPES[kind]}, note text, primary key (id, taken_at))");
        await db.raw("insert into readings values (1, '2021-02-03 04:05:06.123456', 'mine'), (1, '2021-02-03 04:05:06.123', 'other')");
      }`,
      "app/config/routes.ts": `import { routes } from "ts-wheels";
        export default routes(({ resources }) => resources("readings"));`,
      "app/controllers/Readings.ts": `import { Controller, model } from "ts-wheels";
        export class Readings extends Controller {
          async index() {
            const reading = await model("reading").findOne({ where: { note: "mine" } });
            return this.redirectTo({ route: "reading", key: reading });
          }
          async show() {
            return this.renderText((await model("reading").findByKey(this.params.key)).note);
          }
        }`,
    },
    { env: { DATABASE_URL: await scratchUrl(kind) } },
  );
  const { location } = (await app.get("/readings")).headers;
  expect((await app.get(location)).body).toBe("mine");
});

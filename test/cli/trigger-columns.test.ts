import { expect, it, onTestFinished } from "vitest";
import { triggerFill } from "../../framework/database/schema/trigger-columns.ts";
import { serve } from "../support/app.ts";
import { databaseKinds, openDatabases, scratchUrl } from "../support/databases.ts";
import { createTickets, hasTicketTrigger } from "../support/triggers.ts";
import { newApplication } from "./application.ts";

it.each(databaseKinds.filter(hasTicketTrigger))(
  "scaffolds a table whose trigger fills NOT NULL columns, on %s",
  async (kind) => {
    const env = { DATABASE_URL: await scratchUrl(kind) };
    const databases = await openDatabases(env.DATABASE_URL);
    onTestFinished(() => databases.close());
    await createTickets(databases.default.knex, kind);
    const project = await newApplication("desk", env);
    onTestFinished(project.remove);
    await project.wheels("generate scaffold ticket");

    const app = await serve(project.root, { env });
    onTestFinished(app.close);
    expect((await app.post("/tickets/create", { "ticket[title]": "" })).statusCode).toBe(422);
    await app.post("/tickets/create", { "ticket[title]": "Leak", "ticket[queue]": "" });
    expect(await databases.default.knex("tickets")).toEqual([
      { id: 1, title: "Leak", code: "T-Leak", queue: "general" },
    ]);
    expect((await app.get("/tickets/show/1")).body).toContain("T-Leak");
    if (kind === "SQLite") return;

    const form = (await app.get("/tickets/add")).body;
    expect(form.match(/ticket\[\w+\]/g)).toEqual(["ticket[title]", "ticket[queue]"]);
    await project.write({
      "app/open-ticket.ts": `import { Ticket } from "./models/Ticket";
export const open = async (): Promise<string> => (await Ticket.create({ title: "Leak" })).code;`,
    });
    await project.wheels("check");
  },
  120_000,
);

it.each([
  ["begin select next_code() into new.code; return new; end", "always"],
  ["begin if new.code is null then new.code := 'x'; end if; return new; end", "sometimes"],
  ["begin if new.kind = 'free' then new.code := 'x'; end if; return new; end", "sometimes"],
  ["set new.code = upper(new.code)", undefined],
  ["begin if new.code = '' then raise 'no; new.code = x'; end if; end", undefined],
  ["begin -- ; new.code := 'x';\n new.code_two := 1; end", undefined],
])("judges whether %j fills `code`", (code, fill) => {
  expect(triggerFill(code, "code")).toBe(fill);
});

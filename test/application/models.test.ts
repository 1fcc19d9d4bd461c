import { expect, it } from "vitest";
import { appWith } from "../support/app.ts";
import { controller, migration } from "../support/sources.ts";

it("clears a column for a JSON null, which can never find the rows that have none", async () => {
  const app = await appWith({
    ...migration(
      "1_accounts",
      `await db.schema.createTable("accounts", (t) => void [t.increments("id"), t.string("token"), t.json("data")]);
      await db("accounts").insert({ token: "old" });`,
    ),
    ...controller(
      "Accounts",
      `async change() {
        await wheels.model("account").updateByKey(1, this.params.account, { permit: ["token", "data"] });
        return this.renderText(JSON.stringify(await wheels.model("account").findByKey(1)));
      }
      async reset() {
        return this.renderText(String(await wheels.model("account").count({ where: { token: this.params.token } })));
      }`,
    ),
  });
  const post = (url, payload) => app.send({ method: "POST", url, payload });
  const changed = await post("/accounts/change", {
    account: { token: null, data: { list: [null], none: null } },
  });
  expect(changed.json()).toEqual({ id: 1, token: null, data: { list: [null], none: null } });
  expect((await post("/accounts/reset", { token: "old" })).body).toBe("0");
  expect((await post("/accounts/reset", { token: null })).statusCode).toBe(400);
});

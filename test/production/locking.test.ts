import { parseHTML } from "linkedom";
import { expect, it } from "vitest";
import { databaseKinds, scratchUrl } from "../support/databases.ts";
import { page } from "../support/sources.ts";
import { deploy } from "./processes.ts";
import { shop } from "./shop.ts";

const files = {
  ...shop(`
    async edit() { return { order: await Order.findByKeyOrFail(this.params.key) }; }
    async update() {
      const order = await Order.findByKeyOrFail(this.params.key);
      if (await order.update(this.params.order)) return this.redirectTo({ action: "index" });
      return this.renderPage({ action: "edit", status: 422 }, { order });
    }`),
  ...page(
    "orders/edit",
    `<h.StartFormTag action="update" key={props.order}>
       <h.Errors objectName="order" />
       <h.HiddenField objectName="order" property="lockVersion" />
       <h.TextField objectName="order" property="name" />
     </h.StartFormTag>`,
  ),
};

const fieldsOf = ({ body }) =>
  Object.fromEntries(
    [...parseHTML(body).document.querySelectorAll("input")].map(({ name, value }) => [name, value]),
  );

it.each(databaseKinds)(
  "lets one of several forms for a record win, and gives the others an error, on %s",
  async (kind) => {
    const app = await deploy(files, { DATABASE_URL: await scratchUrl(kind) });
    const servers = [await app.start(), await app.start()];
    await servers[0].post("/orders/create", { "order[name]": "First" });
    const form = fieldsOf(await servers[0].get("/orders/edit/1"));

    const names = ["Ann", "Bo", "Cy", "Di", "Ed", "Fay"];
    const responses = await Promise.all(
      names.map((name, index) =>
        servers[index % 2].post("/orders/update/1", { ...form, "order[name]": name }),
      ),
    );
    const winners = names.filter((_, index) => responses[index].status === 303);
    expect(winners).toHaveLength(1);
    expect(JSON.parse((await servers[1].get("/orders")).body)).toEqual([[winners[0], 0]]);
    for (const [index, response] of responses.entries()) {
      if (names[index] === winners[0]) continue;
      expect(response).toMatchObject({ status: 422, body: expect.stringContaining("changed") });
      expect(fieldsOf(response)["order[name]"]).toBe(names[index]);
    }
  },
);

// `npm run soak`. SOAK_SECONDS is how long it runs.
import { expect, it } from "vitest";
import { databaseKinds, scratchUrl } from "../support/databases.ts";
import { controller, page } from "../support/sources.ts";
import { client, deploy } from "./processes.ts";
import { shop } from "./shop.ts";

const seconds = Number(process.env.SOAK_SECONDS ?? 60);
const VISITORS = 16;
const MOST_GROWTH = 5 * 1024 * 1024;

const files = {
  "app/files/terms.txt": "Terms",
  ...shop(`
    async show() { return { orders: await Order.findAll({ page: this.params.key, perPage: 5, order: "id", include: "lines" }) }; }
    note() { this.flashInsert({ note: this.param("text") }); return this.redirectTo({ action: "show", key: 1 }); }
    terms() { return this.sendFile({ file: "terms" }); }`),
  ...page("orders/show", "<h.FlashMessages />{props.orders.map((order) => <p>{order.name}</p>)}"),
  ...controller(
    "Heap",
    `index() {
       setFlagsFromString("--expose-gc");
       runInNewContext("gc")();
       return this.renderText(String(process.memoryUsage().heapUsed));
     }`,
    `import { setFlagsFromString } from "node:v8";
     import { runInNewContext } from "node:vm";`,
  ),
};

it(
  `serves mixed load for ${seconds} s without a failure or a leak`,
  { timeout: (seconds + 60) * 1000 },
  async () => {
    const kind = databaseKinds.includes("PostgreSQL") ? "PostgreSQL" : "SQLite";
    const app = await deploy(files, { DATABASE_URL: await scratchUrl(kind) });
    const server = await app.start();
    let requests = 0;

    async function visit(end) {
      const visitor = client(server.address);
      while (Date.now() < end) {
        const unique = crypto.randomUUID();
        const upload = new FormData();
        upload.append("text", unique);
        upload.append("file", new File([unique], "a.txt"));
        const responses = [
          await visitor.post("/orders/create", { "order[name]": unique, "order[lines][0][item]": "Oar" }),
          await visitor.send("/orders/note", { method: "POST", body: upload }),
          await visitor.get(`/orders/show/${1 + (requests % 20)}?${unique}=1`),
          await visitor.get("/orders/terms"),
          await visitor.get(`/${unique}/${unique}`),
          await visitor.post("/orders/create", { "order[name]": "" }),
        ];
        expect(responses.map(({ status }) => status)).toEqual([201, 303, 200, 200, 404, 422]);
        expect(responses[2].body).toContain(unique);
        requests += responses.length;
      }
    }

    async function heapAfter(share) {
      const end = Date.now() + share * seconds * 1000;
      await Promise.all(Array.from({ length: VISITORS }, () => visit(end)));
      return { heap: Number((await server.get("/heap")).body), files: await server.ask("files") };
    }

    const [warm, last] = [await heapAfter(0.25), await heapAfter(0.75)];
    const megabytes = ({ heap }) => (heap / 1024 / 1024).toFixed(1);
    console.log(
      `${requests} requests on ${kind}. Heap: ${megabytes(warm)} MB warm, ${megabytes(last)} MB at the end.`,
    );
    expect(last.heap - warm.heap).toBeLessThan(MOST_GROWTH);
    expect([last.files, await app.temporaryFiles(), server.output()]).toEqual([warm.files, [], ""]);
  },
);

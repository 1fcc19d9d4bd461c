import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { databaseKinds, scratchUrl } from "../support/databases.ts";
import { controller, eventFile } from "../support/sources.ts";
import { deploy, eventually } from "./processes.ts";
import { shop } from "./shop.ts";

it("finishes the requests in flight at SIGTERM, takes no more, and then runs onApplicationEnd", async () => {
  const app = await deploy({
    ...controller(
      "Slow",
      `async index() {
         console.log("started");
         while (!existsSync("go")) await new Promise((resolve) => setTimeout(resolve, 10));
         console.log("finished");
         return this.renderText("whole");
       }`,
      `import { existsSync } from "node:fs";`,
    ),
    ...eventFile("onApplicationEnd", `() => console.log("ended")`),
  });
  const server = await app.start();
  // Browsers open connections ahead of need.
  const unused = connect(server.port, "127.0.0.1").on("error", () => {});
  await once(unused, "connect");
  const slow = server.get("/slow");
  await eventually(() => expect(server.output()).toContain("started"));

  const exited = server.stop("SIGTERM");
  await eventually(() => expect(server.get("/wheels/ready")).rejects.toThrow("fetch failed"));
  // Longer than `fastify start` waits by default.
  await sleep(700);
  await app.write({ go: "" });
  expect(await slow).toMatchObject({ status: 200, body: "whole" });
  expect(await exited).toBe(0);
  expect(server.output()).toBe("started\nfinished\nended\n");
});

it.each(databaseKinds)(
  "keeps each acknowledged save whole, and no other in part, through SIGKILL on %s",
  async (kind) => {
    // The order that is named `doomed` stops after its second line, so the kill always meets an open transaction.
    const stall = `this.on("afterCreate", async (line) => {
    if (line.item === "doomed 2") { console.log("halfway"); await new Promise(() => {}); }
  });`;
    const app = await deploy(shop("", stall), { DATABASE_URL: await scratchUrl(kind) });
    const acknowledged: string[] = [];
    let count = 0;

    for (const savesBeforeKill of [20, 45, 70]) {
      const server = await app.start();
      const save = async (name) => {
        const lines = [1, 2, 3, 4].map((number) => ({ item: `${name} ${number}` }));
        const { status, body } = await server.send("/orders/create", {
          method: "POST",
          headers: { "content-type": "application/json" },
          body: JSON.stringify({ order: { name, lines } }),
        });
        expect([status, body]).toEqual([201, "[]"]);
        acknowledged.push(name);
      };
      const keepSaving = async () => {
        while (count < 5000) await save(`order ${++count}`);
      };
      const writers = Promise.allSettled(Array.from({ length: 4 }, keepSaving));
      await eventually(() => expect(acknowledged.length).toBeGreaterThan(savesBeforeKill));
      if (savesBeforeKill === 45) {
        void save("doomed").catch(() => {});
        await eventually(() => expect(server.output()).toContain("halfway"));
      }
      await server.stop("SIGKILL");
      expect(await writers).toMatchObject(Array(4).fill({ reason: expect.any(TypeError) }));
    }

    const stored = new Map<string, number>(JSON.parse((await (await app.start()).get("/orders")).body));
    expect(acknowledged.filter((name) => !stored.has(name))).toEqual([]);
    expect(new Set(stored.values())).toEqual(new Set([4]));
    expect(stored.has("doomed")).toBe(false);
  },
);

import { expect, it } from "vitest";
import { appWith } from "../support/app.ts";
import { controller } from "../support/sources.ts";

const files = controller(
  "Work",
  `async wait() {
    await new Promise((resolve) => (globalThis.finishWait = resolve));
    return this.renderText("late");
  }
  echo() {
    if (this.params.key === "3") throw new Error("three");
    return this.renderText(this.params.key);
  }
  note() {
    this.request.log.info("unheard");
    this.request.log.level = "info";
    this.request.log.info("heard");
    this.request.log.child({ part: 1 }).warn("from a child");
    return this.renderNothing();
  }`,
);

it("answers requests that arrive together each by itself, whichever of them waits or fails", async () => {
  const app = await appWith(files, { env: { WHEELS_ENV: "production" } });
  const waiting = app.get("/work/wait");
  const keys = Array.from({ length: 40 }, (_, key) => String(key));
  const answers = await Promise.all(keys.map((key) => app.get(`/work/echo/${key}`)));
  expect(answers.map(({ statusCode, body }) => (statusCode === 200 ? body : statusCode))).toEqual(
    keys.with(3, 500),
  );
  Reflect.get(globalThis, "finishWait")();
  expect((await waiting).body).toBe("late");
});

it("still logs with each request's id on a server that is as quiet as fastify start", async () => {
  const lines: object[] = [];
  const logger = { level: "fatal", stream: { write: (line) => lines.push(JSON.parse(line)) } };
  const app = await appWith(files, { env: { WHEELS_ENV: "production" }, server: { logger } });
  await app.get("/work/echo/1");
  expect(lines).toEqual([]);
  await app.get("/work/echo/3", { "x-request-id": "failing" });
  expect(lines.splice(0)).toMatchObject([{ reqId: "failing", err: { message: "three" } }]);
  await app.get("/work/note", { "x-request-id": "noting" });
  expect(lines.slice(0, 2)).toMatchObject([
    { reqId: "noting", msg: "heard" },
    { reqId: "noting", part: 1, msg: "from a child" },
  ]);
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { h } from "preact";
import { beforeEach, expect, it, onTestFinished, vi } from "vitest";
import { registerProvider } from "../../framework/application/providers.ts";
import { oneOf } from "../../framework/application/settings/rules.ts";
import { servicesFor } from "../../framework/controller/services.ts";
import { component } from "../../framework/view/helper/definition.ts";
import { appWith, startApp } from "../support/app.ts";
import { controller, eventFile, migration } from "../support/sources.ts";

const trail: string[] = [];
let closeDatabases;
const SOUND = { isHealthy: true, failsToStart: false, failsToStop: false, failsToClose: false };
const state = { ...SOUND };
Object.assign(globalThis, { trail });
beforeEach(() => {
  trail.length = 0;
  Object.assign(state, SOUND);
});

// A feature that uses each part of a provider.
registerProvider({
  name: "bell",
  settings: () => ({ bellTone: "low" }),
  settingRules: { bellTone: oneOf("low", "high") },
  variables: { BELL_TONE: "bellTone" },
  controllerMethods: { ring: ({ action }, times) => `${action.name} ${servicesFor("ring").tone} ${times}` },
  modelMethods: { chime: () => "record", clapper: () => "feature", hasRopes: () => "feature" },
  modelClassMethods: { chime: () => "class" },
  helpers: { Bell: component({ size: "small" }, ({ size }) => h("i", null, size)) },
  open({ settings, databases }) {
    trail.push("open");
    closeDatabases = vi.spyOn(databases, "close");
    return { tone: settings.bellTone };
  },
  async close() {
    trail.push("close");
    if (state.failsToClose) throw new Error("Stuck open");
  },
  start() {
    if (state.failsToStart) throw new Error("Cracked");
    trail.push("start");
    return {
      route: async ({ path }) => (path === "/bell" ? { status: 200, body: "dong" } : undefined),
      around: async (_, next) => ({ ...(await next()), headers: { "x-bell": "rung" } }),
      async stop() {
        trail.push("stop");
        if (state.failsToStop) throw new Error("Still ringing");
      },
    };
  },
  async health() {
    if (!state.isHealthy) throw new Error("Cracked");
  },
  commands: async () => ({
    default: (wheels) => void wheels.command("ring").action(() => void trail.push("command")),
  }),
  types: async () => ({ default: () => ["interface Bells { low: true }"] }),
  panel: async () => ({ default: { title: "Bells", page: () => ({ status: 200, body: "All bells" }) } }),
} as never);

const settings = (values) => ({
  "app/config/settings.ts": `import { set } from "ts-wheels"; set(${JSON.stringify(values)});`,
});
const ringing = controller("Say", `index() { return this.renderText(this.ring(2)); }`);
const page = {
  "app/views/say/page.tsx": `import { view } from "ts-wheels";
    export default view("say/page", (_, { Bell }) => <Bell />);`,
  "app/views/layout.tsx": `import { layout } from "ts-wheels";
    export default layout((_, { IncludeContent }) => <html><body><IncludeContent /></body></html>);`,
};

it("opens a feature before the application starts, and closes it after the application ends", async () => {
  const events = ["onApplicationStart", "onApplicationEnd"].map((name) =>
    eventFile(name, `() => void globalThis.trail.push("${name}")`),
  );
  const app = await startApp({ files: Object.assign({}, ...events) });
  await app.close();
  expect(trail).toEqual(["open", "onApplicationStart", "start", "stop", "onApplicationEnd", "close"]);
});

it("closes a feature that fails to start", async () => {
  state.failsToStart = true;
  await expect(startApp()).rejects.toThrow("Cracked");
  expect(trail).toEqual(["open", "close"]);
});

it("ends the application and closes everything, though a feature fails to stop", async () => {
  state.failsToStop = true;
  const app = await startApp({
    files: eventFile("onApplicationEnd", `() => void globalThis.trail.push("end")`),
  });
  await app.close();
  expect(trail).toEqual(["open", "start", "stop", "end", "close"]);
  expect(app.logs).toMatchObject([{ err: { message: "Still ringing" } }]);
});

it("closes the databases, and reports why the start failed, though a feature fails to close", async () => {
  Object.assign(state, { failsToStart: true, failsToClose: true });
  await expect(startApp()).rejects.toThrow("Cracked");
  expect(closeDatabases).toHaveBeenCalledOnce();
});

it("gives a feature its settings, from their default, a file or a variable, and checks them", async () => {
  const said = async (files, env = {}) => (await (await appWith(files, { env })).get("/say")).body;
  expect(await said(ringing)).toBe("index low 2");
  expect(await said({ ...ringing, ...settings({ bellTone: "high" }) })).toBe("index high 2");
  expect(await said(ringing, { BELL_TONE: "high" })).toBe("index high 2");
  await expect(startApp({ files: settings({ bellTone: "loud" }) })).rejects.toThrow("`bellTone` cannot be");
});

it("lets an application override a feature's methods, and reach them through super", async () => {
  const app = await appWith({
    "app/controllers/Say.ts": `import { Controller, Model } from "ts-wheels";
      export class Say extends Controller<"say"> {
        index() { return this.renderText([this.ring(2), Model.chime(), Model.prototype.chime()].join()); }
        protected ring(times) { return super.ring(times + 1); }
      }`,
  });
  expect((await app.get("/say")).body).toBe("index low 3,class,record");
});

it("keeps an action that is named like a feature's method, but never makes one of sendEmail", async () => {
  const app = await appWith({
    ...controller(
      "Say",
      `ring() { return this.renderText("own"); } sendEmail() { return this.renderText("sent"); }`,
    ),
    ...controller("Other", `index() {}`),
  });
  expect((await app.get("/say/ring")).body).toBe("own");
  expect((await app.get("/say/sendEmail")).statusCode).toBe(404);
  expect((await app.get("/other/ring")).statusCode).toBe(404);
});

it("keeps a column, an association or its method that is named like a feature's method", async () => {
  const app = await appWith({
    ...migration(
      "1_towers",
      `await db.schema.createTable("towers", (table) => { table.increments("id"); table.string("chime"); });
       for (const name of ["clappers", "ropes"])
         await db.schema.createTable(name, (table) => { table.increments("id"); table.integer("tower_id"); });`,
    ),
    "app/models/Tower.ts": `import { Model } from "ts-wheels";
      export class Tower extends Model {
        static init() { this.hasOne("clapper"); this.hasMany("ropes"); }
      }`,
    ...controller(
      "Say",
      `async index() {
        const [Tower, Rope] = [wheels.model("tower"), wheels.model("rope")];
        await Tower.create({ chime: "noon" });
        await Tower.create({});
        const towers = await Tower.findAll({ order: "id", include: "clapper" });
        const own = [towers.map(({ chime }) => chime), towers[0].clapper, await towers[0].hasRopes()];
        return this.renderText(JSON.stringify([...own, typeof Tower.new().chime, Rope.new().chime()]));
      }`,
    ),
  });
  expect((await app.get("/say")).body).toBe(
    JSON.stringify([["noon", null], null, false, "undefined", "record"]),
  );
});

it("adds a feature's helpers, whose defaults can be set", async () => {
  const app = await appWith({ ...page, ...settings({ functionName: "bell", size: "large" }) });
  expect((await app.get("/say/page")).body).toContain("<i>large</i>");
});

it("runs a feature's routes, hooks and health check in production", async () => {
  const app = await appWith(ringing, { env: { WHEELS_ENV: "production" } });
  expect((await app.get("/bell")).body).toBe("dong");
  expect((await app.get("/say")).headers["x-bell"]).toBe("rung");
  expect((await app.get("/wheels/bell")).statusCode).toBe(404);
  expect((await app.get("/wheels/ready")).statusCode).toBe(200);
  state.isHealthy = false;
  expect((await app.get("/wheels/ready")).statusCode).toBe(503);
});

it("links to a feature's panel from the debug footer, and writes its types", async () => {
  const app = await appWith(page);
  expect((await app.get("/say/page")).body).toContain('<a href="/wheels/bell">Bells</a>');
  expect((await app.get("/wheels/bell")).body).toBe("All bells");
  expect(readFileSync(join(app.root, ".wheels/app.d.ts"), "utf8")).toContain("interface Bells");
});

it("adds a feature's commands to wheels", async () => {
  const argv = vi.spyOn(process, "argv", "get").mockReturnValue(["node", "wheels", "ring"]);
  onTestFinished(() => argv.mockRestore());
  await import("../../framework/cli/main.ts");
  expect(trail).toEqual(["command"]);
});

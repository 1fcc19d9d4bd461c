import { rm } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { appWith } from "../support/app.ts";
import { controller, migration, page, routesFile, settingsFile } from "../support/sources.ts";

const say = (word) => controller("Say", `index() { return { word: "${word}" }; }`);
const hello = { ...say("hello"), ...page("say/index", "{props.word}") };
const boat = (members = "") => ({
  "app/models/Boat.ts": `import { Model } from "ts-wheels";\nexport class Boat extends Model { ${members} }`,
});
const boats = {
  ...migration(
    "1_boats",
    `await db.schema.createTable("boats", (table) => { table.increments(); table.string("name"); });`,
  ),
  ...boat(),
  ...controller(
    "Boats",
    "index() { return this.renderText(Boat.columnNames() + ' ' + Boat.motto); }",
    'import { Boat } from "../models/Boat";',
  ),
};

describe("in the design environment", () => {
  it("a saved view or controller shows on the next request", async () => {
    const app = await appWith(hello);
    expect((await app.get("/say")).body).toBe("hello");
    await app.write(page("say/index", "{props.word}!"));
    expect((await app.get("/say")).body).toBe("hello!");
    await app.write(say("howdy"));
    expect((await app.get("/say")).body).toBe("howdy!");
  });

  it("so does a new or removed file, in the types too", async () => {
    const app = await appWith(hello);
    await app.write(page("say/more", "more"));
    expect((await app.get("/say/more")).body).toBe("more");
    expect(await app.read(".wheels/app.d.ts")).toContain('"say/more"');
    await rm(join(app.root, "app/views/say/more.tsx"));
    expect((await app.get("/say/more")).statusCode).toBe(404);
    expect(await app.read(".wheels/app.d.ts")).not.toContain('"say/more"');
  });

  it("so does a route, a setting, and a file that another imports", async () => {
    const app = await appWith({
      "app/words.ts": 'export const word = "one";',
      ...controller(
        "Say",
        "index() { return this.renderText(word + this.URLFor({ key: 7 })); }",
        'import { word } from "../words.js";',
      ),
    });
    await app.get("/say");
    await app.write({
      "app/words.ts": 'export const word = "two";',
      ...routesFile(`map.addRoute({ name: "greeting", pattern: "hi", controller: "say", action: "index" });`),
      ...settingsFile({ obfuscateUrls: true }),
    });
    expect((await app.get("/hi")).body).toBe("two/say/index/a11dc");
    expect(await app.read(".wheels/app.d.ts")).toContain('"greeting"');
  });

  it("so does a saved model, and a changed table", async () => {
    const app = await appWith(boats);
    await app.write(boat('static motto = "Ahoy";'));
    expect((await app.get("/boats")).body).toBe("id,name Ahoy");

    await app.write(
      migration("2_hull", `await db.schema.alterTable("boats", (table) => table.string("hull"));`),
    );
    await app.get("/boats");
    await app.migrate();
    expect((await app.get("/boats")).body).toBe("id,name,hull Ahoy");
    expect(await app.read("app/db/schema.d.ts")).toContain("hull");
  });

  it("the types follow a saved file even without a request", async () => {
    const app = await appWith(hello);
    await app.write(controller("Late", "arrival() {}"));
    await expect.poll(() => app.read(".wheels/app.d.ts"), { timeout: 10_000 }).toContain('"arrival"');
    await app.write({ "app/views/say/index.tsx": "export default () => null;" });
    await expect
      .poll(() => app.read(".wheels/app.d.ts"), { timeout: 10_000 })
      .toContain('"say/index": DefaultOf');
  });

  it.each(["app/views/say/index.tsx", "app/controllers/Say.ts", "app/config/settings.ts"])(
    "a syntax error in %s shows with its line, until it is mended",
    async (file) => {
      const sound = { ...hello, ...settingsFile() };
      const app = await appWith(sound);
      await app.write({ [file]: `${sound[file]}\n\nconst = "broken";` });
      for (let attempt = 0; attempt < 2; attempt++) {
        const { statusCode, body } = await app.get("/say");
        expect(statusCode).toBe(500);
        expect(body).toMatch(/class="line culprit"[^>]*>const = /);
      }
      await app.write(sound);
      expect((await app.get("/say")).body).toBe("hello");
    },
  );

  it("an error shows the line of TypeScript that threw it", async () => {
    const members = "index(): void {\n  type Erased = never;\n  throw new Error('<Oops>');\n}";
    const app = await appWith(controller("Say", members));
    const { body } = await app.get("/say");
    expect(body).toContain("&lt;Oops>");
    expect(body).toContain("Line 7 of <code>app/controllers/Say.ts</code>");
  });

  it("with two lines on either side", async () => {
    const app = await appWith(controller("Say", "index() {\n\nthrow new Error();\n\n\n}"));
    expect((await app.get("/say")).body.match(/(?<=data-number=")\d+/g)).toEqual(["5", "6", "7", "8", "9"]);
  });

  it("a request in flight ends on the version that it began with", async () => {
    const waiting = `async index() { await globalThis.gate; return this.renderText("old " + (await Boat.count())); }`;
    const app = await appWith({
      ...boats,
      ...controller("Say", waiting, 'import { Boat } from "../models/Boat";'),
    });
    let open;
    const entered = new Promise((resolve) => {
      // oxlint-disable-next-line unicorn/no-thenable -- the action's `await` is what signals its arrival
      Object.assign(globalThis, { gate: { then: (proceed) => resolve((open = proceed)) } });
    });
    const inFlight = app.get("/say");
    await entered;
    await app.write({ ...hello, ...settingsFile({ sessionTimeout: 5 }) });
    expect((await app.get("/say")).body).toBe("hello");
    open();
    expect((await inFlight).body).toBe("old 0");
  });
});

it("in development, a saved file waits for a reload", async () => {
  const app = await appWith(hello, { env: { WHEELS_ENV: "development" } });
  await app.write(say("howdy"));
  expect((await app.get("/say")).body).toBe("hello");
});

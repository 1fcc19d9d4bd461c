import axe from "axe-core";
import { HtmlValidate } from "html-validate";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { startApp } from "../support/app.ts";
import { launchBrowser } from "../support/browser.ts";
import { createDatabase, databaseKinds } from "../support/databases.ts";
import { unmetTypeExpectations } from "../support/typecheck.ts";
import { formsApp } from "./forms-app.ts";

const browser = await launchBrowser();
afterAll(() => browser.close());

async function startOn(kind) {
  const database = await createDatabase(kind);
  const app = await startApp({ files: formsApp, env: { DATABASE_URL: database.url } });
  afterAll(() => app.close().then(database.drop));
  return { ...app, baseURL: await app.listen() };
}

const apps = {};
for (const kind of databaseKinds) apps[kind] = await startOn(kind);

const validator = new HtmlValidate({
  extends: ["html-validate:standard", "html-validate:document"],
  rules: { "require-sri": "off" },
});

/** Stores a ship, and opens a form for it. Every page comes with a strict content security policy. */
async function open(action, { app, javaScriptEnabled, seed = "full" }) {
  const { baseURL } = app;
  const key = (await app.get(`/ships/seed/${seed}`)).body;
  const page = await browser.newPage({ baseURL, javaScriptEnabled, timezoneId: "America/Los_Angeles" });
  const [complaints, questions]: string[][] = [[], []];
  page.on("console", (message) => {
    if (message.type() === "error" && !message.text().includes("status of 422"))
      complaints.push(message.text());
  });
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("dialog", (dialog) => void (questions.push(dialog.message()) && dialog.accept()));
  onTestFinished(async () => {
    await page.close();
    expect([complaints, app.logs]).toEqual([[], []]);
  });

  async function audit(response) {
    expect(response.headers()["content-security-policy"]).toContain("default-src 'none'");
    const { results } = await validator.validateString(await response.text());
    expect(
      results.flatMap(({ messages }) => messages.map(({ message, selector }) => `${selector}: ${message}`)),
    ).toEqual([]);
    if (!javaScriptEnabled) return;
    const { violations } = await page.evaluate<axe.AxeResults>(`${axe.source}; axe.run()`);
    expect(violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)])).toEqual([]);
  }

  const first = await page.goto(`/ships/${action}/${key}`);
  return {
    page,
    field: (id) => page.locator(`[id="ship-${id}"]`),
    stored: async () => JSON.parse((await app.get(`/ships/stored/${key}`)).body),
    auditFirst: () => audit(first),
    audit,
    async submit() {
      const [response] = await Promise.all([
        page.waitForNavigation({ timeout: 10_000 }),
        page.getByRole("button", { name: "Save changes" }).click(),
      ]);
      expect(questions.splice(0)).toEqual(javaScriptEnabled ? ["Save?"] : []);
      return response;
    },
  };
}

/** Types, ticks and chooses, by the ids of the controls. */
async function enter({ field }, values) {
  for (const [id, value] of Object.entries(values)) {
    const isSelect = (await field(id).locator("option").count()) > 0;
    if (typeof value === "boolean") await field(id).setChecked(value);
    else await (isSelect ? field(id).selectOption(value) : field(id).fill(value));
  }
}

/** What the controls with the ids in `values` now hold. */
async function shown({ field }, values) {
  const read = (control) =>
    control.multiple
      ? [...control.selectedOptions].map(({ value }) => value)
      : /checkbox|radio/.test(control.type)
        ? control.checked
        : control.value;
  const entries = Object.keys(values).map(async (id) => [id, await field(id).evaluate(read)]);
  return Object.fromEntries(await Promise.all(entries));
}

const changes = {
  name: "<i>Gjøa</i>",
  email: "gjoa@example.com",
  website: "https://example.org/",
  phone: "",
  keywords: "north west",
  notes: "Short",
  "size-small": true,
  status: "inPort",
  portId: "",
  seats: "12",
  serial: "9007199254740995",
  price: "20.05",
  draught: "2.5",
  isActive: false,
  isListed: true,
  builtOn: "1872-01-31",
  "soldOn-month": "3",
  opensAt: "09:15:30",
  "closesAt-ampm": "PM",
  departsAt: "2025-07-01T12:00",
  "arrivesAt-hour": "23",
  "inspectedAt-month": "7",
  "inspectedAt-minute": "45",
  "formats-sd": false,
  decks: ["main"],
  extras: '{"masts":1}',
};

it("has an application that compiles", async () => {
  expect(await unmetTypeExpectations(apps["SQLite"].root)).toEqual([]);
});

describe.each([
  { kind: "SQLite", javaScriptEnabled: true },
  ...databaseKinds.map((kind) => ({ kind, javaScriptEnabled: false })),
])("on $kind, with JavaScript $javaScriptEnabled", ({ kind, javaScriptEnabled }) => {
  const setting = { app: apps[kind], javaScriptEnabled };

  it.each(["full", "blank"])(
    "a %s row is not changed by a form that is submitted untouched",
    async (seed) => {
      const form = await open("edit", { ...setting, seed });
      await form.auditFirst();
      const before = await form.stored();
      expect((await form.submit())?.status()).toBe(200);
      expect(await form.page.locator(".success-message").textContent()).toBe("Saved.");
      expect(await form.stored()).toEqual(before);
    },
  );

  it("one change is all that is saved", async () => {
    const form = await open("edit", setting);
    const before = await form.stored();
    await enter(form, { seats: "7" });
    await form.submit();
    expect(await form.stored()).toEqual({ ...before, seats: 7, lockVersion: 1 });
  });

  it("a change to every control is saved, with date-times read in the application's zone", async () => {
    const form = await open("edit", setting);
    const before = await form.stored();
    await enter(form, changes);
    await form
      .field("photo")
      .setInputFiles({ name: "a.png", mimeType: "image/png", buffer: Buffer.from([1, 254]) });
    expect((await form.submit())?.status()).toBe(200);
    expect(await form.stored()).toEqual({
      ...before,
      name: "<i>Gjøa</i>",
      email: "gjoa@example.com",
      website: "https://example.org/",
      phone: null,
      keywords: "north west",
      notes: "Short",
      size: "small",
      status: "inPort",
      portId: null,
      seats: 12,
      serial: "9007199254740995",
      price: "20.05",
      draught: 2.5,
      isActive: false,
      isListed: true,
      builtOn: "1872-01-31",
      soldOn: "1935-03-28",
      opensAt: "09:15:30",
      closesAt: "12:07:00",
      departsAt: "2025-07-01T10:00:00.000Z",
      arrivesAt: "2024-07-11T21:30:05.125Z",
      inspectedAt: "2023-07-15T10:45:07.000Z",
      formats: [],
      decks: ["main"],
      extras: { masts: 1 },
      photo: "01fe",
      lockVersion: 1,
    });
  });

  it("an invalid form comes back with all that was typed but the password, and saves nothing", async () => {
    const form = await open("edit", setting);
    const before = await form.stored();
    const mistakes = {
      name: "  ",
      seats: "a <dozen>",
      extras: "{masts",
      "soldOn-month": "2",
      "soldOn-day": "31",
    };
    const typed = { ...changes, ...mistakes };
    await enter(form, { ...typed, password: "open sesame" });
    const response = await form.submit();

    expect(response?.status()).toBe(422);
    expect(await shown(form, typed)).toEqual(typed);
    expect(await response?.text()).not.toContain("sesame");
    expect(await form.stored()).toEqual(before);
    const invalid = await form.page
      .locator("[aria-invalid]")
      .evaluateAll((controls) =>
        controls.map((control) => [
          control.id,
          control.ownerDocument.getElementById(control.getAttribute("aria-describedby")).textContent,
        ]),
      );
    expect(Object.fromEntries(invalid)).toEqual({
      "ship-name": "Name can't be empty",
      "ship-seats": expect.stringMatching(/^Seats /),
      "ship-soldOn-month": expect.stringMatching(/^Sold on /i),
      "ship-soldOn-day": expect.stringMatching(/^Sold on /i),
      "ship-soldOn-year": expect.stringMatching(/^Sold on /i),
      "ship-extras": expect.stringMatching(/^Extras /),
    });
    await form.audit(response);
  });

  it("a parent's children are added, edited and pruned in one submit, which may first fail", async () => {
    const form = await open("voyage", setting);
    await form.auditFirst();
    const before = await form.stored();
    const [kept, pruned] = before.legs;
    const typed = {
      name: "Maud",
      "flag-country": "Canada",
      [`legs-${kept.id}-destination`]: "Nome",
      [`legs-${pruned.id}-_delete`]: true,
      "legs-new-3-destination": "Cambridge Bay",
      "legs-new-3-miles": "far",
      [`berths-${before.id}-1-_delete`]: false,
      [`berths-${before.id}-3-_delete`]: true,
    };
    await enter(form, typed);
    const response = await form.submit();
    expect(response?.status()).toBe(422);
    expect(await shown(form, typed)).toEqual(typed);
    expect(await form.stored()).toEqual(before);
    await form.audit(response);

    await enter(form, { "legs-new-3-miles": "1200" });
    expect((await form.submit())?.status()).toBe(200);
    expect(await form.stored()).toEqual({
      ...before,
      name: "Maud",
      lockVersion: 1,
      flag: { ...before.flag, country: "Canada" },
      legs: [
        { ...kept, destination: "Nome" },
        { id: expect.any(Number), shipId: before.id, destination: "Cambridge Bay", miles: 1200 },
      ],
      berths: [{ shipId: before.id, portId: 3, side: null }],
    });
  });
});

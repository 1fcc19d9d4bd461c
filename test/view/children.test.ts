import { afterAll, describe, expect, test } from "vitest";
import { appWith, startApp } from "../support/app.ts";
import { controller, settingsFile } from "../support/sources.ts";

const COMPONENTS = `import { Component, createContext, h } from "preact";
export const Pass = ({ children }) => children;
export const Year = ({ children }) => children.getUTCFullYear();
export const ByHand = ({ value }) => h("p", null, value);
export class Boxed extends Component { render() { return <p>{this.props.value}</p>; } }
export const Shared = createContext(null);
export const Later = async () => <p />;`;

const SHOWN = "2026-07-04 23:05:09";

const dates = {
  alone: ["<p>{date}</p>", `<p>${SHOWN}</p>`],
  afterText: ["<p>Current time: {date}</p>", `<p>Current time: ${SHOWN}</p>`],
  spread: ['<p {...{ id: "a" }}>{date}</p>', `<p id="a">${SHOWN}</p>`],
  option: ["<select><option>{date}</option></select>", `<select><option>${SHOWN}</option></select>`],
  list: ['<p>{[date, [" ", date]]}</p>', `<p>${SHOWN} ${SHOWN}</p>`],
  bare: ["date", SHOWN],
  passed: ["<Pass>{date}</Pass>", SHOWN],
  unchanged: ["<Year>{date}</Year>", "2026"],
  byHand: ["<ByHand value={date} />", `<p>${SHOWN}</p>`],
  inClass: ["<Boxed value={date} />", `<p>${SHOWN}</p>`],
  context: ["<Shared value={date}><Shared.Consumer>{(value) => value}</Shared.Consumer></Shared>", SHOWN],
  link: ['<h.LinkTo href="/" text={date} />', `<a href="/">${SHOWN}</a>`],
  section: ['<><h.ContentFor name="a">{date}</h.ContentFor><h.IncludeContent name="a" /></>', SHOWN],
};

const mistakes = {
  object: ["<p>By {{ name: 1 }}</p>", "A plain object cannot be shown in `notes/object`, after `<p>By `."],
  url: ['<p {...{}}>{[new URL("http://a.test")]}</p>', "A `URL` cannot be shown"],
  set: ["<p>{new Set([1])}</p>", "`[...items]`"],
  promise: ["<p><Later /></p>", "cannot wait"],
  uncalled: ["<p>{date.getTime}</p>", "The function `getTime` cannot be shown"],
  invalid: ['<p>{new Date("x")}</p>', "An invalid date cannot be shown"],
};

const views = Object.entries({ ...dates, ...mistakes }).map(([name, [markup]]) => [
  `app/views/notes/${name}.tsx`,
  `import { view } from "ts-wheels";
  import { Boxed, ByHand, Later, Pass, Shared, Year } from "../components";
  const date = new Date("2026-07-04T21:05:09.123Z");
  export default view("notes/${name}", (_, h) => ${markup});`,
]);
const files = {
  ...settingsFile({ timeZone: "Europe/Oslo" }),
  ...controller(
    "Notes",
    `async mail() {
      await this.sendEmail({ to: "a@example.test", from: "b@example.test", subject: "Hi", template: "afterText" });
      return this.renderNothing();
    }`,
  ),
  "app/views/components.tsx": COMPONENTS,
  ...Object.fromEntries(views),
};
const app = await startApp({ files });
afterAll(app.close);

describe("a date among children", () => {
  test.each(Object.entries(dates))("is shown in the application's time zone: %s", async (name, [, html]) => {
    expect((await app.get(`/notes/${name}`)).body).toBe(html);
  });

  test("is shown in mail", async () => {
    await app.get("/notes/mail");
    expect((await app.get("/wheels/mail")).body).toContain(`Current time: ${SHOWN}`);
  });
});

describe("a value that cannot be shown", () => {
  test.each(Object.entries(mistakes))("is an error in development: %s", async (name, [, words]) => {
    const response = await app.get(`/notes/${name}`, { accept: "application/json" });
    expect(response.json().code).toBe("Wheels.InvalidChild");
    const page = (await app.get(`/notes/${name}`)).body.replace(/<\/?code>/g, "`").replaceAll("&lt;", "<");
    expect(page).toContain(words);
  });

  test("is left out in production, where dates are shown too", async () => {
    const live = await appWith(files, { env: { WHEELS_ENV: "production" } });
    expect((await live.get("/notes/object")).body).toBe("<p>By </p>");
    expect((await live.get("/notes/invalid")).body).toBe("<p></p>");
    expect((await live.get("/notes/alone")).body).toBe(`<p>${SHOWN}</p>`);
  });
});

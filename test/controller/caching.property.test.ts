import fc from "fast-check";
import { afterAll, expect, it } from "vitest";
import { startApp } from "../support/app.ts";
import {
  controller,
  eventFile,
  layoutFile,
  migration,
  page,
  partialFile,
  settingsFile,
} from "../support/sources.ts";

const include = (props, more = "") => `<h.IncludePartial cache={10} partial="show" ${props} ${more} />`;
const inline = (partial, more = "") => `<h.IncludePartial cache={10} partial={${partial}} ${more} />`;

/** Markup with a cached partial. `name` is the visitor's, and `record` is a note that has been loaded for them. */
const CACHEABLE_PARTIALS = {
  constant: include(`value="same"`),
  text: include("value={name}"),
  imported: inline("Show", "value={name}"),
  topLevel: inline("TopLevel", "value={name}"),
  loaded: inline("Show", "dataFunction={load} name={name}"),
  loadedLocally: inline("Show", "dataFunction={loadLocally} name={name}"),
  nested: include("value={{ list: [{ name }], at: new Date(0) }}"),
  bare: include("value={Object.assign(Object.create(null), { name })}"),
  allParams: include("value={{ list: [h.params] }}"),
  map: include("value={new Map([[1, name]])}"),
  set: include("value={new Set([name])}"),
  url: include(`value={new URL("http://shop.test/" + name)}`),
  query: include("value={new URLSearchParams({ name })}"),
  bytes: include("value={Buffer.from(name)}"),
  pattern: include("value={new RegExp(name)}"),
  zero: include(`value={name === "Ann" ? -0 : 0}`),
  hiddenKey: include(`value={Object.defineProperty({}, "name", { value: name })}`),
  decoratedMap: include("value={Object.assign(new Map(), { name })}"),
  children: `<h.IncludePartial cache={10} partial="wrap"><b>{name}</b></h.IncludePartial>`,
  records: inline("Note", "objects={props.notes}"),
  unsaved: inline("Note", "object={Object.assign(record, { text: name })}"),
  changedFrom: inline("Note", `object={Object.assign(props.own, { id: 9, text: "same" })}`),
  errors: inline("Note", "object={(record.addErrorToBase({ message: name }), record)}"),
  params: inline("Param"),
  context: `<Who.Provider value={name}>${inline("FromContext")}</Who.Provider>`,
  pagination: inline("Totals"),
  ownPagination: `${inline("Show", "dataFunction={paginate} name={name}")}<h.IncludePartial partial={Totals} dataFunction={load} />`,
  cycle: `{[...name].map(() => h.cycle("abcdefg".split("")))}${inline("Cycle")}${inline("Cycle")}`,
  ids: `{name === "Ann" && <Radio />}${inline("Radio")}${inline("Radio")}`,
  getForm: `<h.StartFormTag method={name === "Ann" ? "get" : "post"} action="constant">${inline("Radio")}</h.StartFormTag>`,
};

const UNCACHEABLE_PARTIALS = {
  closure: inline("() => name"),
  definedInline: inline("partial(() => name)"),
  bound: inline("greet.bind(undefined, name)"),
  dataClosure: include("dataFunction={() => ({ value: name })}"),
  layoutClosure: include(`value="same" layout={({ children }) => [name, children]}`),
  functionProp: include("value={() => name}"),
  privateField: include("value={new Secret(name)}"),
  weakField: include("value={new Weak(name)}"),
  intl: include(`value={new Intl.NumberFormat(name === "Ann" ? "de" : "en")}`),
  getter: include(`value={Object.defineProperty({}, "name", { get: () => name })}`),
  inherited: include("value={Object.create({ name })}"),
  proxy: include(`value={new Proxy({}, { get: (_, key) => (key === "name" ? name : undefined) })}`),
  symbol: include(`value={name === "Ann" ? ADMIN : GUEST}`),
  symbolKey: include("value={{ [ADMIN]: name }}"),
  error: include("value={new Error(name)}"),
  privateRecord: include("value={props.diary}"),
  opaqueContext: `<Who.Provider value={new Secret(name)}>${inline("FromContext")}</Who.Provider>`,
  section: `<h.ContentFor name="who">{name}</h.ContentFor>${inline("Section")}`,
};

/** Expressions in a controller. Each is shown by a cached action, a static one and a cached page. */
const SHARED_READS = {
  constant: `"same"`,
  fromQuery: `this.param("n")`,
  setsHeader: `(this.reply.header("x-a", "1").code(200), "same")`,
};
const PERSONAL_READS = {
  fromSession: "this.session.name",
  cookie: `this.cookies.get("name")`,
  header: `this.request.headers["x-name"]`,
  ip: "this.request.ip",
  replyRequest: `this.reply.request.headers["x-name"]`,
  replyRaw: `this.reply.raw.req.headers["x-name"]`,
  replyChain: `this.reply.header("x-a", "1").request.ip`,
  replyHeader: `this.reply.getHeader("x-hello")`,
  replyLocal: "this.reply.visitorName",
  filter: "this.fromFilter",
  takenFlash: "this.notice",
};

const shared = `import { createContext } from "preact";
import { partial, setPagination } from "ts-wheels";
export const [ADMIN, GUEST] = [Symbol("role"), Symbol("role")];
export const Who = createContext("nobody");
export const counted = (value) => (globalThis.renders++, value);
export class Secret { #name; constructor(name) { this.#name = name; } get name() { return this.#name; } }
const names = new WeakMap();
export class Weak { constructor(name) { names.set(this, name); } get name() { return names.get(this); } }
export function describe(value) {
  if (typeof value === "symbol") return value === ADMIN ? "admin" : "guest";
  if (typeof value === "number") return value.toLocaleString("en");
  if (typeof value === "function") return value();
  if (typeof value === "string" || value instanceof Error) return String(value);
  if (value instanceof Intl.NumberFormat) return value.format(0.5);
  if (value instanceof RegExp || value instanceof URL) return String(value);
  return value.name ?? value[ADMIN] ?? JSON.stringify(value[Symbol.iterator] ? [...value] : value);
}
export const greet = (name) => name;
export const load = async ({ name }) => ({ value: name });
export const paginate = ({ name }) => ({ value: setPagination({ totalRecords: name.length * 7 }) });
export const Note = partial(({ note }) => counted([note.text, note.changedFrom("text"), JSON.stringify(note.allErrors())]));
export const Param = partial((_, h) => counted(h.params.who));
export const FromContext = () => <Who.Consumer>{(value) => counted(describe(value))}</Who.Consumer>;
export const Totals = partial((_, h) => counted(h.pagination().totalRecords));
export const Cycle = partial((_, h) => counted(h.cycle("abcdefg".split(""))));
export const Radio = partial((_, h) => counted(<h.RadioButtonTag name="key" value={1} />));
export const Section = partial((_, h) => <h.IncludeContent name="who" />);`;

const partialPage = ([action, markup]) => [
  `app/views/partials/${action.toLowerCase()}.tsx`,
  `import { partial, view } from "ts-wheels";
   import { ADMIN, GUEST, Cycle, FromContext, Note, Param, Radio, Secret, Section, Totals, Weak, Who } from "../../shared";
   import { counted, greet, load, paginate } from "../../shared";
   import Show from "./_show";
   const TopLevel = ({ value }) => counted(value);
   const loadLocally = ({ name }) => ({ value: "local " + name });
   export default view("partials/${action.toLowerCase()}", ({ name, record, ...props }, h) => <>${markup}</>);`,
];

const PARTIALS = { ...CACHEABLE_PARTIALS, ...UNCACHEABLE_PARTIALS };
const READS = { ...SHARED_READS, ...PERSONAL_READS };
const reading = (className, caches, respond) =>
  controller(
    className,
    `static init() {
       ${caches}
       this.filters({ only: "filter", through: (c) => { c.fromFilter = c.session.name; } });
       this.filters({ only: "takenFlash", through: (c) => { c.notice = c.flash("note"); c.flashClear(); } });
     }
     ${Object.entries(READS)
       .map(([action, read]) => `${action}() { const value = String(${read}); return ${respond}; }`)
       .join("\n")}`,
    `import { counted } from "../shared";`,
  );
const withCounter = (files) =>
  Object.fromEntries(
    Object.entries<string>(files).map(([file, source]) => [
      file,
      `import { counted, describe } from "../../shared";\n${source}`,
    ]),
  );

const files = {
  "app/shared.tsx": shared,
  ...migration(
    "1_notes",
    `for (const name of ["notes", "diaries"]) {
       await db.schema.createTable(name, (table) => { table.increments(); table.string("text"); });
       await db(name).insert(["Ann", "Bo", "Cyril", "guest"].map((text) => ({ text })));
     }`,
  ),
  "app/models/Diary.ts": `import { Model } from "ts-wheels";
    export class Diary extends Model { #reader; readBy(name) { this.#reader = name; return this; } get name() { return this.#reader; } }`,
  ...eventFile(
    "onRequestStart",
    `({ request, reply }) => { reply.visitorName = request.headers["x-name"]; reply.header("x-hello", reply.visitorName); }`,
  ),
  ...controller(
    "Visits",
    `signIn() { this.session.name = this.params.key; this.cookies.set("name", this.params.key); return this.renderNothing(); }
     note() { this.flashInsert({ note: this.params.key }); return this.redirectTo({ action: "signIn" }); }
     async expire() { await wheels.expireCache(); return this.renderNothing(); }`,
  ),
  ...controller(
    "Partials",
    `static init() { this.filters({ through: "identify" }); }
     name; record; own; notes; diary;
     private async identify() {
       const [Note, name] = [wheels.model("note"), this.session.name ?? "guest"];
       this.name = name;
       if (/params$/i.test(this.params.action)) this.params.who = name;
       this.record = await Note.findByKey(1);
       this.own = await Note.findOne({ where: { text: name } });
       this.notes = await Note.findAll({ order: "id" });
       this.diary = (await wheels.model("diary").findByKey(1)).readBy(name);
       if (this.params.action === "pagination") wheels.setPagination({ totalRecords: name.length });
     }`,
  ),
  ...Object.fromEntries(Object.entries(PARTIALS).map(partialPage)),
  ...reading("Actions", "this.caches();", "this.renderText(counted(value))"),
  ...reading("Statics", "this.caches({ static: true });", "this.renderText(counted(value))"),
  ...reading(
    "Keyed",
    "this.caches({ appendToKey: (c) => c.session.name });",
    "this.renderText(counted(value))",
  ),
  ...reading("Pages", "", `this.renderPage({ cache: true, template: "show" }, { value })`),
  ...layoutFile("layout", "<h.ContentForLayout />"),
  ...withCounter({
    ...page("pages/show", "{counted(props.value)}"),
    ...partialFile("partials/_show", "{counted(describe(props.value))}"),
    ...partialFile("partials/_wrap", "{counted(props.children)}"),
  }),
};

const start = (caches) =>
  startApp({
    env: { WHEELS_ENV: "testing", WHEELS_SECRET: "the same in both" },
    files: {
      ...files,
      ...settingsFile({
        cacheActions: caches,
        cachePages: caches,
        cachePartials: caches,
        obfuscateUrls: true,
      }),
    },
  });
const apps = [await start(true), await start(false)];
afterAll(() => Promise.all(apps.map((app) => app.close())));

const NAMES = ["Ann", "Bo", "Cyril", "guest"];
const urls = (controllers, cases) =>
  controllers.flatMap((name) => Object.keys(cases).map((action) => `/${name}/${action}`));
const ALL_URLS = [...urls(["partials"], PARTIALS), ...urls(["actions", "statics", "keyed", "pages"], READS)];
const CACHEABLE_URLS = [
  ...urls(["partials"], CACHEABLE_PARTIALS),
  ...urls(["actions", "statics", "keyed", "pages"], SHARED_READS),
  "/keyed/fromSession",
];

/** Gives the function that visits a URL as one of the visitors, and counts the cacheable work that this ran. */
async function visitorsOf(app) {
  const visitors = NAMES.map(() => app.visitor());
  for (const [index, name] of NAMES.entries())
    if (name !== "guest") await visitors[index].get(`/visits/sign-in/${name}`);
  return async (index, url) => {
    const [visitor, name] = [visitors[index], NAMES[index]];
    if (url.includes("takenFlash")) await visitor.get(`/visits/note/${name}`);
    globalThis.renders = 0;
    const { statusCode, body } = await visitor.send({
      url,
      headers: { "x-name": name },
      remoteAddress: `192.0.2.${index}`,
    });
    return { statusCode, body, renders: globalThis.renders };
  };
}
const [cached, uncached] = [await visitorsOf(apps[0]), await visitorsOf(apps[1])];

it.each(ALL_URLS)("gives each visitor of %s what they get with caching off", async (url) => {
  const visit = fc.record({
    visitor: fc.nat(NAMES.length - 1),
    target: fc.oneof(
      { arbitrary: fc.constant(url), weight: 5 },
      fc.constant(`${url}?n=2`),
      fc.constantFrom(...ALL_URLS),
    ),
  });
  let spared = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(visit, { minLength: 10, maxLength: 14 }), async (visits) => {
      await apps[0].post("/visits/expire");
      for (const { visitor, target } of visits) {
        const [got, wanted] = [await cached(visitor, target), await uncached(visitor, target)];
        expect([wanted.statusCode, got.statusCode, got.body], target).toEqual([200, 200, wanted.body]);
        if (target === url) spared += wanted.renders - got.renders;
      }
    }),
    { seed: 7 + ALL_URLS.indexOf(url), numRuns: 3, endOnFailure: true },
  );
  if (CACHEABLE_URLS.includes(url)) expect(spared, "renderings that a cache hit spared").toBeGreaterThan(0);
});

it.each([
  "/partials/constant",
  "/partials/records",
  "/actions/setsHeader",
  "/statics/fromQuery",
  "/pages/constant",
])("renders %s once for all visitors", async (url) => {
  await apps[0].post("/visits/expire");
  const rendered: boolean[] = [];
  for (const index of NAMES.keys()) rendered.push((await cached(index, url)).renders > 0);
  expect(rendered).toEqual([true, false, false, false]);
});

import { afterAll, beforeAll, expect, it } from "vitest";
import { startApp } from "../support/app.ts";
import { controller } from "../support/sources.ts";

const transpiled = (name, value) => ({
  [`node_modules/${name}/index.js`]: `exports.__esModule = true; exports.default = ${value}; exports.level = 9;`,
});

/** For each controller: its import, what it evaluates, and the result. */
const CASES = {
  Compiler: ['import theme from "theme";', '[theme.size, "default" in theme]', [4, false]],
  Absent: ['import theme from "theme";', "[theme.size, theme.colour]", [4, null]],
  Own: ['import palette from "palette";', "[palette.default, palette.level]", ["red", 1]],
  Node: ['import theme from "theme";', "(theme as any).default.size", 4],
  Text: ['import word from "word";', "(word as any)?.default", "hello"],
  Member: ['import theme from "theme";', "theme.level", 9],
  Unpacked: ['import theme from "theme"; const { level: rank = 0 } = theme;', "rank", 9],
  Mixed: ['import theme from "theme"; import word from "word";', "[theme.default.size, word]", [4, "hello"]],
  Inline: ["", '(await import("theme")).default.default.size', 4],
  Later: [
    "",
    'await (async () => { const all = await import("theme"); return all.default.default.size; })()',
    4,
  ],
} as const;

let app;
beforeAll(async () => {
  const controllers = Object.entries(CASES).map(([name, [imports, value]]) =>
    controller(name, `async index() { return this.renderText(JSON.stringify(${value})); }`, imports),
  );
  app = await startApp({ files: Object.assign({}, ...controllers) });
  await app.write({
    ...transpiled("theme", "Object.freeze({ size: 4 })"),
    ...transpiled("word", '"hello"'),
    ...transpiled("palette", '{ default: "red", level: 1 }'),
  });
});
afterAll(() => app.close());

it.each(Object.entries(CASES))(
  "gives a CommonJS package's default import in the form that the file uses: %s",
  async (name, [, , result]) => {
    expect((await app.get(`/${name.toLowerCase()}`)).body).toBe(JSON.stringify(result));
  },
);

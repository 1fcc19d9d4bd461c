import { join } from "node:path";
import { writeFiles } from "../support/files.ts";
import { controller } from "../support/sources.ts";

/** Ways to import or write code, each with the files that it needs and an expression that must give `gives`. */
export const CASES: Record<string, { imports?: string; value: string; gives: unknown; files?: object }> = {
  alias: {
    files: { "app/lib/hello.ts": 'export const hello = "hello";' },
    imports: 'import { hello } from "@/lib/hello"; import { hello as same } from "greeting";',
    value: "[hello, same]",
    gives: ["hello", "hello"],
  },
  longestAlias: {
    files: { "app/lib/deep/leaf.ts": "export default 1;", "app/special/leaf.ts": "export default 2;" },
    imports: 'import leaf from "@/lib/deep/leaf";',
    value: "leaf",
    gives: 2,
  },
  subpathImport: {
    imports: 'import { hello } from "#lib/hello"; import { hello as own } from "shop/hello";',
    value: "[hello, own]",
    gives: ["hello", "hello"],
  },
  outside: {
    files: {
      "shared/money.ts":
        'import { hello } from "../app/lib/hello"; export const money: string = hello + "$";',
      "shared/index.ts": 'export * from "./money.js";',
      "shared/plain.js": "export const plain = 3;",
      "shared/plain.d.ts": "export const plain: number;",
    },
    imports: 'import { money } from "../../shared"; import { plain } from "~shared/plain";',
    value: "[money, plain]",
    gives: ["hello$", 3],
  },
  besideJson: {
    files: {
      "shared/sizes.json": "[1, 2]",
      "shared/sizes.ts": 'import sizes from "./sizes.json"; export const count = sizes.length;',
    },
    imports: 'import { count } from "~shared/sizes";',
    value: "count",
    gives: 2,
  },
  extensions: {
    files: {
      "app/lib/modern.mts": 'import leaf from "./deep/leaf.js"; export default leaf as number;',
      "app/lib/data.json": '{ "size": 4 }',
    },
    imports:
      'import modern from "../lib/modern.mjs"; import data from "../lib/data.json" with { type: "json" };',
    value: '[modern, data.size, (await import("../lib/data.json", { with: { type: "json" } })).default]',
    gives: [1, 4, { size: 4 }],
  },
  folder: {
    files: { "app/lib/kit/index.ts": "export const kit = 5;", "app/lib/kit.ts": "export const kit = 6;" },
    imports: 'import { kit } from "../lib/kit/"; import { kit as file } from "../lib/kit";',
    value: "[kit, file]",
    gives: [5, 6],
  },
  computedName: {
    value: '(await import(`../lib/deep/${["leaf"][0]}.ts`)).default',
    gives: 1,
  },
  computedOutside: {
    files: { "shared/words/en.ts": 'export const yes: string = "yes";' },
    value: '(await import(`~shared/words/${["en"][0]}`)).yes',
    gives: "yes",
  },
  oneCopy: {
    files: { "app/lib/token.ts": "export const token = {};" },
    imports: 'import { token } from "../lib/token"; import { token as same } from "../../app/lib/token.js";',
    value: "token === same",
    gives: true,
  },
  pragma: {
    files: {
      "app/lib/pragma.tsx": `/** @jsxRuntime classic */ /** @jsx make */
        const make = (tag: string) => tag;
        declare namespace make.JSX { interface IntrinsicElements { p: {} } }
        export const made = <p />;`,
    },
    imports: 'import { made } from "../lib/pragma";',
    value: "made",
    gives: "p",
  },
  awaitingPackage: { value: '(await import("awaiting")).ready', gives: true },
  liveBinding: {
    files: { "app/lib/clients.ts": 'export * from "connecting";' },
    imports: 'import { client, connect } from "connecting"; import * as clients from "../lib/clients";',
    value: "(connect(), [client, clients.client])",
    gives: ["connected", "connected"],
  },
  commonJs: {
    imports: 'import twice, { name } from "classic"; import shout, { level } from "transpiled";',
    value: '[twice(2), name, shout("a"), level, (await import("transpiled")).default("b")]',
    gives: [4, "twice", "A", 9, "B"],
  },
  meta: {
    value: '[import.meta.dirname === __dirname, import.meta.url.endsWith("/Meta.ts")]',
    gives: [true, true],
  },
  syntax: {
    files: {
      "app/lib/syntax.ts": `export const enum Size { Small = 1, Large }
        export namespace Units { export const metre = "m"; }
        export function closed() {
          const log: string[] = [];
          { using _file = { [Symbol.dispose]: () => void log.push("closed") }; }
          return log;
        }`,
    },
    imports: 'import { closed, Size, Units } from "../lib/syntax";',
    value: "[Size.Large, Units.metre, closed()]",
    gives: [2, "m", ["closed"]],
  },
  decoratedName: {
    files: {
      "app/lib/named.ts": `const noted = (_: unknown, __: ClassMethodDecoratorContext) => {};
        export class Named { @noted copy() { return new Named(); } }`,
    },
    imports: 'import { Named } from "../lib/named";',
    value: "Named.name",
    gives: "Named",
  },
  decorators: {
    files: {
      "app/lib/decorated.ts": `const doubled = (method: () => number, _: ClassMethodDecoratorContext) => () => method() * 2;
        export class Decorated { @doubled size() { return 4; } accessor colour = "red"; }`,
    },
    imports: 'import { Decorated } from "../lib/decorated";',
    value: "[new Decorated().size(), new Decorated().colour]",
    gives: [8, "red"],
  },
};

const capitalised = (name) => name[0].toUpperCase() + name.slice(1);

/** An application with a controller for each case. */
export const moduleFiles = {
  "package.json": JSON.stringify({
    name: "shop",
    type: "module",
    imports: { "#lib/*": "./app/lib/*.js" },
    exports: { "./hello": "./app/lib/hello.ts" },
  }),
  "tsconfig.json": `{
    // The aliases come from the base.
    "extends": ["./settings/base"],
    "include": ["app", ".wheels/*.d.ts",], /* "quoted" */
  }`,
  "types/connecting.d.ts": "export const client: string | null; export function connect(): void;",
  "settings/base.json": JSON.stringify({
    compilerOptions: {
      target: "es2023",
      lib: ["es2023", "esnext.disposable"],
      types: ["node"],
      module: "preserve",
      jsx: "react-jsx",
      jsxImportSource: "ts-wheels",
      strict: true,
      skipLibCheck: true,
      noEmit: true,
      paths: {
        "@/*": ["../missing/*", "../app/*"],
        "@/lib/deep/*": ["../app/special/*"],
        "~shared/*": ["${configDir}/shared/*"],
        connecting: ["../types/connecting.d.ts"],
        classic: ["../node_modules/classic/index.d.ts"],
        greeting: ["../app/lib/hello.ts"],
      },
    },
  }),
  ...Object.assign(
    {},
    ...Object.entries(CASES).flatMap(([name, { files, imports, value }]) => [
      files,
      controller(
        capitalised(name),
        `async index() { return this.renderText(JSON.stringify(${value})); }`,
        imports,
      ),
    ]),
  ),
};

const packageWith = (name, manifest, code, types) => ({
  [`${name}/package.json`]: JSON.stringify({ name, ...manifest }),
  [`${name}/index.js`]: code,
  [`${name}/index.d.ts`]: types,
});

/** Installs the packages that the cases import. */
export function installPackages(root) {
  const modern = { type: "module", exports: { import: "./index.js" } };
  return writeFiles(join(root, "node_modules"), {
    ...packageWith("awaiting", modern, 'export * from "./ready.js";', "export const ready: boolean;"),
    "transpiled/index.ts": "export default (text: string) => text; export const level: number = 0;",
    "awaiting/ready.js": "export const ready = await Promise.resolve(true);",
    ...packageWith(
      "connecting",
      modern,
      'export let client = null; export function connect() { client = "connected"; }',
      "export let client: string | null; export function connect(): void;",
    ),
    ...packageWith(
      "classic",
      {},
      'module.exports = (n) => n * 2; Object.defineProperty(module.exports, "name", { value: "twice", enumerable: true });',
      "declare function twice(n: number): number; declare namespace twice { const name: string; } export = twice;",
    ),
    ...packageWith(
      "transpiled",
      {},
      "exports.__esModule = true; exports.default = (text) => text.toUpperCase(); exports.level = 9;",
      "export default function shout(text: string): string; export const level: number;",
    ),
  });
}

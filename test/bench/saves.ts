// Saves a view 300 times in the design environment, and reports how soon each save shows and what memory does.
// After `npm run build`, on Node 22.18 or later: node --expose-gc test/bench/saves.ts [NUMBER OF FURTHER MODELS]
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import Fastify from "fastify";
import { largeApplication } from "./harness/large-application.ts";

const SAVES = 300;
const repository = join(import.meta.dirname, "../..");
const root = mkdtempSync(join(tmpdir(), "wheels-saves-"));
process.on("exit", () => rmSync(root, { recursive: true, force: true }));

for (const folder of ["app", "public"]) {
  cpSync(join(repository, folder), join(root, folder), {
    recursive: true,
    filter: (path) => !path.includes(".sqlite3"),
  });
}
const models = Number(process.argv[2] ?? 0);
const files = { "package.json": '{ "type": "module" }', ...(models > 0 && largeApplication(models)) };
for (const [path, text] of Object.entries(files)) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), text);
}
mkdirSync(join(root, "node_modules"));
symlinkSync(repository, join(root, "node_modules/ts-wheels"));
execFileSync(process.execPath, [join(repository, "dist/framework/cli/main.js"), "db", "migrate"], {
  cwd: root,
});

const server = Fastify().register((await import(pathToFileURL(join(root, "app/server.js")).href)).default);
const address = await server.listen({ host: "127.0.0.1", port: 0 });
const view = join(root, "app/views/users/index.tsx");
const original = readFileSync(view, "utf8");
const times: number[] = [];
await (await fetch(`${address}/users`)).text();

for (let save = 1; save <= SAVES; save++) {
  const started = performance.now();
  writeFileSync(view, original.replace("</h1>", ` save ${save}</h1>`));
  const page = await (await fetch(`${address}/users`)).text();
  times.push(performance.now() - started);
  if (!page.includes(`save ${save}<`)) throw new Error(`Save ${save} did not show:\n${page}`);
  if (save % 50 > 0) continue;
  globalThis.gc?.();
  const { heapUsed, rss } = process.memoryUsage();
  console.log(
    `After ${save} saves: heap ${(heapUsed / 2 ** 20).toFixed(1)} MB, resident ${(rss / 2 ** 20).toFixed(0)} MB`,
  );
}
await server.close();

times.sort((a, b) => a - b);
const at = (share: number) => `${times[Math.ceil(share * SAVES) - 1].toFixed(0)} ms`;
console.log(`From save to page: median ${at(0.5)}, 95th percentile ${at(0.95)}, slowest ${at(1)}`);

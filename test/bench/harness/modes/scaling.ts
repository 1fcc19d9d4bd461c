import assert from "node:assert/strict";
import { buildWheels } from "../builds.ts";
import { createDatabase, type Database } from "../databases.ts";
import { load, rotated } from "../load.ts";
import type { Options } from "../options.ts";
import { type Page, PAGES, visit } from "../pages.ts";
import { figure, median, printTable, progress, verdict } from "../report.ts";
import { Server } from "../server.ts";

type Case = readonly [Server, Page];

/** Few, so that the slowest pages still finish many times in a run. */
const CONNECTIONS = 8;

// They come before the default route, which hello takes, and a third of them start with a variable.
const MANY_ROUTES = `import { routes } from "ts-wheels";
export default routes(({ addRoute }) => {
  for (let n = 0; n < 1000; n++) {
    const pattern = [\`section\${n}/[key]\`, \`say/page\${n}\`, \`[key]/part\${n}\`][n % 3];
    addRoute({ name: \`route\${n}\`, pattern, controller: "users", action: "edit" });
  }
});`;

/** Shows how this framework's time grows with rows, posted fields and routes. */
export async function scaling(options: Options): Promise<void> {
  await using database = await createDatabase(options.databases[0], options.postgresUrl);
  await using server = await Server.start(buildWheels("wheels"), database);

  const table = [[`${database.name}: µs per request`, "before", "after", "change"]];
  for (const [name, caseOf, sizes] of [
    ["rows", rows, [50, 500]],
    ["fields", fields, [10, 100, 1000]],
  ] as const) {
    for (const size of sizes) {
      const title = `${figure(size)} to ${figure(size * 10)} ${name}`;
      progress(title);
      const [small, large] = await times(
        [await caseOf(server, size), await caseOf(server, size * 10)],
        options,
      );
      const change = `${figure(large / small, 1)} times ${verdict(large / small <= 12, "at most 12")}`;
      table.push([title, figure(small, 1), figure(large, 1), change]);
    }
  }

  progress("1,000 routes");
  const [few, many] = await timesByRoutes(database, options);
  const loss = (1 - few / many) * 100;
  const change = `loses ${figure(loss, 1)}% ${verdict(loss < 10, "under 10%")}`;
  printTable([...table, ["hello with 1,000 routes", figure(few, 1), figure(many, 1), change]]);
}

/** The microseconds for hello with few routes and with many. Two processes of one build can differ by a tenth. */
async function timesByRoutes(database: Database, options: Options): Promise<number[]> {
  const builds = [buildWheels("wheels"), buildWheels("wheels", { "app/config/routes.ts": MANY_ROUTES })];
  await using running = new AsyncDisposableStack();
  const servers: Server[] = [];
  for (const build of [...builds, ...builds, ...builds])
    servers.push(running.use(await Server.start(build, database)));
  assert.equal((await visit(servers[1].origin, { path: "/section999/1" })).status, 200);
  const all = await times(
    servers.map((server) => [server, PAGES.hello]),
    options,
  );
  return builds.map((_, kind) => median(all.filter((_, index) => index % builds.length === kind)));
}

async function rows(server: Server, count: number): Promise<Case> {
  const page = { path: `/scaling/rows/${count}` };
  assert.equal((await (await visit(server.origin, page)).text()).split("<tr>").length - 1, count);
  return [server, page];
}

async function fields(server: Server, count: number): Promise<Case> {
  const form = Array.from({ length: count }, (_, index) => `answers[q${10_000 + index}]=a+b`).join("&");
  const page = { path: "/scaling/fields", form };
  assert.equal(await (await visit(server.origin, page)).text(), String(count));
  return [server, page];
}

/** The median microseconds for a request of each case, from interleaved rounds. */
async function times(cases: Case[], { rounds, seconds, warmUp }: Options): Promise<number[]> {
  const timed = cases.map((each) => ({ each, microseconds: new Array<number>() }));
  for (const each of cases) await load(...each, warmUp, CONNECTIONS);
  for (let round = 0; round < rounds; round++) {
    for (const { each, microseconds } of rotated(timed, round))
      microseconds.push(1e6 / (await load(...each, seconds, CONNECTIONS)).perSecond);
  }
  return timed.map(({ microseconds }) => median(microseconds));
}

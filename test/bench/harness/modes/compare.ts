import { buildServer } from "../builds.ts";
import { createDatabase, type Database, type DatabaseName } from "../databases.ts";
import { checkEquivalence } from "../equivalence.ts";
import { load, rotated, type Run } from "../load.ts";
import type { Options } from "../options.ts";
import { type PageName, PAGES } from "../pages.ts";
import { figure, median, printTable, progress, verdict } from "../report.ts";
import { Server } from "../server.ts";

type Result = Run & { readonly server: string; readonly page: PageName };

const AHEAD = { hello: 1, list: 1, form: 1, post: 1 };

/** The least that this framework's rate may be, as a multiple of another server's. */
const TARGETS: Record<DatabaseName, Record<string, Record<PageName, number> | undefined>> = {
  sqlite: {
    floor: { hello: 0.6, list: 0.5, form: 0.6, post: 0.4 },
    adonis: { hello: 2.2, list: 4.5, form: 3, post: 2 },
  },
  postgres: { plain: AHEAD, adonis: AHEAD },
};

/** Times each server on each page, in interleaved rounds. */
export async function compare(options: Options): Promise<void> {
  for (const name of options.databases) {
    await using database = await createDatabase(name, options.postgresUrl);
    await using running = new AsyncDisposableStack();
    // The floor's pages are the reference, so it runs even when it is not timed.
    const floor = running.use(await Server.start(buildServer("floor"), database));
    const servers: Server[] = [];
    for (const each of options.servers) {
      const server = each === "floor" ? floor : running.use(await Server.start(buildServer(each), database));
      progress(`${name}: checking the pages of ${each}`);
      await checkEquivalence(server, floor, options.pages, database);
      servers.push(server);
    }
    report(name, await time(servers, database, options), options);
  }
}

async function time(servers: Server[], database: Database, options: Options): Promise<Result[]> {
  const results: Result[] = [];
  for (let round = 0; round <= options.rounds; round++) {
    progress(`${database.name}: ${round === 0 ? "warming up" : `round ${round} of ${options.rounds}`}`);
    for (const page of options.pages) {
      for (const server of rotated(servers, round)) {
        const run = await load(server, PAGES[page], round === 0 ? options.warmUp : options.seconds);
        if (page === "post" && (await database.takeAdded()).count < run.requests)
          throw new Error(`${server.name} answered posts that it did not store.`);
        if (round > 0) results.push({ ...run, server: server.name, page });
      }
    }
  }
  return results;
}

function report(
  database: DatabaseName,
  results: Result[],
  { servers, pages, rounds, seconds }: Options,
): void {
  const all = (measure: keyof Run, server: string, page?: PageName) =>
    results
      .filter((each) => each.server === server && each.page === (page ?? each.page))
      .map((each) => each[measure]);
  const rate = (server: string, page: PageName) => median(all("perSecond", server, page));
  const memory = (server: string) => Math.max(...all("megabytes", server));
  const table = (title: string, names: string[], cell: (server: string, page: PageName) => string) =>
    printTable([[title, ...pages], ...names.map((name) => [name, ...pages.map((page) => cell(name, page))])]);

  console.log(`\n## ${database}: medians of ${rounds} runs of ${seconds} s`);
  table("requests per second", servers, (server, page) => {
    const rates = all("perSecond", server, page);
    const spread = (Math.max(...rates) - Math.min(...rates)) / 2 / median(rates);
    return `${figure(median(rates))} ±${figure(spread * 100)}%`;
  });
  table("p99 latency, ms", servers, (...run) => figure(median(all("p99Milliseconds", ...run)), 1));
  table("CPU per request, µs", servers, (...run) => figure(median(all("cpuMicroseconds", ...run)), 1));
  printTable([
    ["resident memory, MB", "most after a run"],
    ...servers.map((server) => {
      const isJudged = server === "wheels" && servers.includes("adonis");
      const note = isJudged ? ` ${verdict(memory(server) < memory("adonis"), "below adonis")}` : "";
      return [server, figure(memory(server)) + note];
    }),
  ]);

  if (!servers.includes("wheels") || servers.length === 1) return;
  table("wheels, as a multiple of", servers.slice(1), (other, page) => {
    const ratio = rate("wheels", page) / rate(other, page);
    const target = TARGETS[database][other]?.[page];
    return figure(ratio, 2) + (target === undefined ? "" : ` ${verdict(ratio >= target, String(target))}`);
  });
}

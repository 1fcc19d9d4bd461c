import { existsSync, readFileSync, rmSync } from "node:fs";
import type { Profiler } from "node:inspector";
import { SourceMap } from "node:module";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { buildWheels } from "../builds.ts";
import { createDatabase } from "../databases.ts";
import { load } from "../load.ts";
import type { Options } from "../options.ts";
import { type PageName, PAGES } from "../pages.ts";
import { output } from "../paths.ts";
import { figure, printTable } from "../report.ts";
import { Server } from "../server.ts";

type Frame = Profiler.ProfileNode["callFrame"];

/** Profiles this framework on one page, and sums the self time by area and by function. */
export async function profile(page: PageName, { databases, postgresUrl, seconds, warmUp }: Options) {
  const file = join(output, `${page}.cpuprofile`);
  rmSync(file, { force: true });
  const profiler = new URL(`../profiler.js?file=${encodeURIComponent(file)}`, import.meta.url);
  const build = buildWheels("wheels");
  await using database = await createDatabase(databases[0], postgresUrl);
  await using server = await Server.start(
    { ...build, command: ["--import", profiler.href, ...build.command] },
    database,
  );

  await load(server, PAGES[page], warmUp);
  server.process.kill("SIGURG");
  await load(server, PAGES[page], seconds);
  server.process.kill("SIGURG");
  for (let tries = 0; tries < 300 && !existsSync(file); tries++) await sleep(100);

  const { nodes }: Profiler.Profile = JSON.parse(readFileSync(file, "utf8"));
  const busy = nodes.filter(({ callFrame }) => callFrame.functionName !== "(idle)");
  printShares(`${page} on ${database.name}: area`, busy, areaOf, 20);
  printShares("function", busy, (frame) => `${frame.functionName || "(anonymous)"} ${placeOf(frame)}`, 40);
  console.log(`\nThe whole profile is in ${file}.`);
}

function printShares(
  title: string,
  nodes: Profiler.ProfileNode[],
  nameOf: (frame: Frame) => string,
  most: number,
) {
  const samples = (some: Profiler.ProfileNode[]) => some.reduce((sum, { hitCount = 0 }) => sum + hitCount, 0);
  const total = samples(nodes);
  const shares = [...Map.groupBy(nodes, ({ callFrame }) => nameOf(callFrame))]
    .map(([name, group]) => ({ name, share: (100 * samples(group)) / total }))
    .sort((one, other) => other.share - one.share);
  printTable([
    [title, "self time"],
    ...shares.slice(0, most).map(({ name, share }) => [name, `${figure(share, 1)}%`]),
  ]);
}

const sourceMaps = new Map<string, SourceMap>();

/** The framework's built files are each joined from many. */
function inSource(frame: Frame): Frame {
  if (!frame.url.includes("/dist/framework/")) return frame;
  const map =
    sourceMaps.get(frame.url) ?? new SourceMap(JSON.parse(readFileSync(new URL(`${frame.url}.map`), "utf8")));
  sourceMaps.set(frame.url, map);
  const entry = map.findEntry(frame.lineNumber, frame.columnNumber);
  return "originalSource" in entry
    ? { ...frame, url: entry.originalSource, lineNumber: entry.originalLine }
    : frame;
}

function placeOf(frame: Frame): string {
  const { url, lineNumber } = inSource(frame);
  return url && `${url.replace(/.*\/node_modules\/|^(?:\.\.\/)+|.*\/(?=app\/)/, "")}:${lineNumber + 1}`;
}

function areaOf(frame: Frame): string {
  if (frame.url === "") return frame.functionName.startsWith("(") ? frame.functionName : "native code";
  return /^(?:node(?=:)|(?:framework\/|@[^/]+\/)?[^/]+)/.exec(placeOf(frame))?.[0] ?? frame.url;
}

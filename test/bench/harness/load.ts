import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { loadCore } from "./cores.ts";
import { type Page, visit } from "./pages.ts";
import { scratch } from "./paths.ts";
import type { Server } from "./server.ts";

export const CONNECTIONS = 32;

export interface Run {
  readonly requests: number;
  readonly perSecond: number;
  readonly p99Milliseconds: number;
  /** The server's processor time for each request, which other work on the machine disturbs least. */
  readonly cpuMicroseconds: number;
  readonly megabytes: number;
}

/** Requests one page as fast as the server answers. A single failed request is an error. */
export async function load(
  server: Server,
  page: Page,
  seconds: number,
  connections = CONNECTIONS,
): Promise<Run> {
  const script = join(import.meta.dirname, "wrk.lua");
  const wrk = ["wrk", "-t1", `-c${connections}`, `-d${seconds}s`, "--timeout", "10s", "-s", script];
  const formFile = join(scratch, "form.txt");
  if (page.form !== undefined) writeFileSync(formFile, page.form);
  const target = [server.origin + page.path, ...(page.form === undefined ? [] : ["--", formFile])];
  const cpuBefore = server.cpuMicroseconds();
  const { stdout } = await promisify(execFile)("taskset", ["-c", loadCore, ...wrk, ...target]);
  const cpu = server.cpuMicroseconds() - cpuBefore;

  const { requests, microseconds, failures, p99 } = JSON.parse(stdout.slice(stdout.lastIndexOf("{")));
  if (failures > 0 || requests === 0)
    throw new Error(`${server.name} failed ${failures} of ${requests} requests for ${page.path}.`);
  // It waits behind the requests that the load left unanswered, so they do not fall into the next run.
  await (await visit(server.origin, page)).arrayBuffer();
  return {
    requests,
    perSecond: requests / (microseconds / 1e6),
    p99Milliseconds: p99 / 1000,
    cpuMicroseconds: cpu / requests,
    megabytes: server.megabytes(),
  };
}

/** The order for one round. Each round starts one further on, so that nothing is always first. */
export function rotated<Item>(items: readonly Item[], round: number): Item[] {
  return items.map((_, index) => items[(index + round) % items.length]);
}

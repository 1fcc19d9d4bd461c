import { buildServer } from "../builds.ts";
import { createDatabase } from "../databases.ts";
import type { Options } from "../options.ts";
import { figure, median, printTable, verdict } from "../report.ts";
import { Server } from "../server.ts";

/** Times a production start on one core, from the start of the process to its first page. */
export async function start({ databases, postgresUrl, servers, rounds }: Options): Promise<void> {
  for (const name of databases) {
    await using database = await createDatabase(name, postgresUrl);
    const rows = [[`${name}: median of ${rounds} starts`, "ms", "MB"]];
    for (const build of servers.map(buildServer)) {
      const times: number[] = [];
      const sizes: number[] = [];
      while (times.length < rounds) {
        await using server = await Server.start(build, database);
        times.push(server.startMilliseconds);
        sizes.push(server.megabytes());
      }
      const note = build.name === "wheels" ? ` ${verdict(median(times) < 1000, "under 1,000")}` : "";
      rows.push([build.name, figure(median(times)) + note, figure(median(sizes))]);
    }
    printTable(rows);
  }
}

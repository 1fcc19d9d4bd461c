import { buildServer } from "../builds.ts";
import { createDatabase } from "../databases.ts";
import { load } from "../load.ts";
import type { Options } from "../options.ts";
import { PAGES } from "../pages.ts";
import { figure, median, printTable, progress, verdict } from "../report.ts";
import { Server } from "../server.ts";

/** The growth from the second quarter of the run to the last that still counts as level. */
const LEVEL = 1.1;

/** Loads each server for minutes on end, page after page, and follows its memory. */
export async function soak({
  databases,
  postgresUrl,
  servers,
  pages,
  minutes,
  seconds,
}: Options): Promise<void> {
  for (const databaseName of databases) {
    await using database = await createDatabase(databaseName, postgresUrl);
    const rows = [
      [`${databaseName}: MB by quarter of ${minutes} min`, "1", "2", "3", "4", "most", "4 against 2"],
    ];
    for (const name of servers) {
      progress(`${databaseName}: soaking ${name}`);
      await using server = await Server.start(buildServer(name), database);
      const samples: number[] = [];
      while (samples.length < Math.max(4, (minutes * 60) / seconds)) {
        const page = pages[samples.length % pages.length];
        samples.push((await load(server, PAGES[page], seconds)).megabytes);
        if (page === "post") await database.takeAdded();
      }
      const length = samples.length / 4;
      const quarters = [0, 1, 2, 3].map((index) =>
        median(samples.slice(index * length, (index + 1) * length)),
      );
      const growth = quarters[3] / quarters[1];
      const sizes = [...quarters, Math.max(...samples)].map((each) => figure(each));
      rows.push([name, ...sizes, `${figure(growth, 2)} ${verdict(growth <= LEVEL, `at most ${LEVEL}`)}`]);
    }
    printTable(rows);
  }
}

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createProject, wheels } from "../builds.ts";
import { largeApplication } from "../large-application.ts";
import type { Options } from "../options.ts";
import { figure, median, printTable, progress, verdict } from "../report.ts";

const MODELS = 200;

/** Times `wheels check` on a large application. */
export function check({ rounds }: Options): void {
  const folder = createProject(largeApplication(MODELS));
  wheels(folder, "db", "migrate");
  const times = Array.from({ length: rounds }, (_, round) => {
    progress(`check ${round + 1} of ${rounds}`);
    const began = performance.now();
    assert.equal(wheels(folder, "check").trim(), "No type errors.");
    return (performance.now() - began) / 1000;
  });

  // A quick check proves nothing unless it also finds a mistake.
  const view = join(folder, `app/views/part${MODELS - 1}items/edit.tsx`);
  writeFileSync(view, readFileSync(view, "utf8").replace('property="name"', 'property="nome"'));
  assert.throws(() => wheels(folder, "check"), { stdout: /edit\.tsx.*nome/ });

  printTable([
    [`wheels check: median of ${rounds} runs`, "seconds"],
    [
      `${MODELS} models, ${MODELS} controllers, ${MODELS * 3} views`,
      `${figure(median(times), 1)} ${verdict(median(times) < 10, "under 10")}`,
    ],
  ]);
}

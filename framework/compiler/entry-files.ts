// The files that the framework loads by their place and name, without an import.

import { Directory } from "../controller/directory.ts";
import { filesUnder } from "../support/program.ts";
import type { SourceProgram } from "./source-program.ts";

/** Those that production loads as it starts. */
export function startFiles(program: SourceProgram): string[] {
  return [
    ...filesMatching(program, "config", /^(?:app|environment|routes|(?:production\/)?settings)$/),
    ...filesMatching(program, "plugins", /^[^/]+\/index$/),
    ...filesMatching(program, "models", /(?:^|\/)[A-Z][^/]*$/),
    ...filesMatching(program, "events", /^on/i),
    ...filesMatching(program, "miscellaneous", /^[^/]+$/),
    ...new Directory(program).controllers.flatMap(({ source }) => source?.file ?? []),
  ];
}

/** Those, and the ones that a page, a command or another environment loads. */
export function entryFiles(program: SourceProgram): string[] {
  const views = [...filesUnder(program, "views").values()];
  return [
    ...startFiles(program),
    ...filesMatching(program, "config", /^\w+\/settings$/),
    ...new Directory(program).sources.map(({ file }) => file),
    ...views.filter((file) => program.outline(file).dependencies.includes("ts-wheels")),
    ...filesMatching(program, "db", /^(?:seed$|migrations\/)/),
  ];
}

function filesMatching(program: SourceProgram, folder: string, pattern: RegExp): string[] {
  return [...filesUnder(program, folder)].flatMap(([path, file]) => (pattern.test(path) ? file : []));
}

// The files that the framework loads by convention, rather than through an import.

import { Directory } from "../controller/actions/directory.ts";
import { filesUnder } from "../support/code/compiled-code.ts";
import type { SourceCode } from "./source-code.ts";

/** The files that production loads at start-up. */
export function startFiles(sourceCode: SourceCode): string[] {
  return [
    ...filesMatching(sourceCode, "config", /^(?:app|environment|routes|(?:production\/)?settings)$/),
    ...filesMatching(sourceCode, "plugins", /^[^/]+\/index$/),
    ...filesMatching(sourceCode, "models", /(?:^|\/)[A-Z][^/]*$/),
    ...filesMatching(sourceCode, "events", /^on/i),
    ...filesMatching(sourceCode, "miscellaneous", /^[^/]+$/),
    ...new Directory(sourceCode).controllers.flatMap(({ source }) => source?.file ?? []),
  ];
}

/** The start-up files, plus those loaded for a page, by a command or in another environment. */
export function entryFiles(sourceCode: SourceCode): string[] {
  const views = [...filesUnder(sourceCode, "views").values()];
  return [
    ...startFiles(sourceCode),
    ...filesMatching(sourceCode, "config", /^\w+\/settings$/),
    ...new Directory(sourceCode).sources.map(({ file }) => file),
    ...views.filter((file) => sourceCode.outline(file).dependencies.includes("ts-wheels")),
    ...filesMatching(sourceCode, "db", /^(?:seed$|migrations\/)/),
  ];
}

function filesMatching(sourceCode: SourceCode, folder: string, pattern: RegExp): string[] {
  return [...filesUnder(sourceCode, folder)].flatMap(([path, file]) => (pattern.test(path) ? file : []));
}

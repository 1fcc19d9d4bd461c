// The files that the framework loads by their place and name, without an import.

import { Directory } from "../controller/actions/directory.ts";
import { filesUnder } from "../support/code/compiled-code.ts";
import type { SourceCode } from "./source-code.ts";

/** Those that production loads as it starts. */
export function startFiles(compiledCode: SourceCode): string[] {
  return [
    ...filesMatching(compiledCode, "config", /^(?:app|environment|routes|(?:production\/)?settings)$/),
    ...filesMatching(compiledCode, "plugins", /^[^/]+\/index$/),
    ...filesMatching(compiledCode, "models", /(?:^|\/)[A-Z][^/]*$/),
    ...filesMatching(compiledCode, "events", /^on/i),
    ...filesMatching(compiledCode, "miscellaneous", /^[^/]+$/),
    ...new Directory(compiledCode).controllers.flatMap(({ source }) => source?.file ?? []),
  ];
}

/** Those, and the ones that a page, a command or another environment loads. */
export function entryFiles(compiledCode: SourceCode): string[] {
  const views = [...filesUnder(compiledCode, "views").values()];
  return [
    ...startFiles(compiledCode),
    ...filesMatching(compiledCode, "config", /^\w+\/settings$/),
    ...new Directory(compiledCode).sources.map(({ file }) => file),
    ...views.filter((file) => compiledCode.outline(file).dependencies.includes("ts-wheels")),
    ...filesMatching(compiledCode, "db", /^(?:seed$|migrations\/)/),
  ];
}

function filesMatching(compiledCode: SourceCode, folder: string, pattern: RegExp): string[] {
  return [...filesUnder(compiledCode, folder)].flatMap(([path, file]) => (pattern.test(path) ? file : []));
}

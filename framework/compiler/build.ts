import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { BUILD_FOLDER, type BuildManifest, builtPath, MANIFEST_FILE } from "../support/build-layout.ts";
import { filesUnder } from "../support/program.ts";
import { version } from "../support/version.ts";
import { entryFiles } from "./entry-files.ts";
import { isTopLevelAwait } from "./errors.ts";
import { importsOf, withImports } from "./import-graph.ts";
import { SourceProgram } from "./source-program.ts";

/** Compiles app/ to plain JavaScript with source maps, and gives the number of files. */
export function build(root: string, program = SourceProgram.read(join(root, "app"))): number {
  const folder = join(root, BUILD_FOLDER);
  const controllers = [...filesUnder(program, "controllers").values()];
  const outlines = Object.fromEntries(controllers.map((file) => [file, program.controllerOutline(file)]));
  const files = filesToBuild(program);
  const manifest: BuildManifest = {
    version,
    files,
    aliases: program.tsconfig.aliases,
    hasNodeDefaults: program.hasNodeDefaults,
    pages: [...filesUnder(program, "views").values()].filter((file) => program.isPage(file)),
    controllers: outlines,
  };

  // Everything is compiled before anything is removed, so that a mistake leaves the last build whole.
  const output = files.flatMap((file): [path: string, content: string][] => {
    const path = join(folder, builtPath(file));
    const sources = [relative(dirname(path), join(root, "app", file))];
    return [
      [path, `${program.code(file)}//# sourceMappingURL=${basename(path)}.map\n`],
      [`${path}.map`, JSON.stringify({ ...JSON.parse(program.sourceMap(file)), sources })],
    ];
  });
  output.push([join(folder, MANIFEST_FILE), JSON.stringify(manifest, null, 2)]);

  rmSync(folder, { recursive: true, force: true });
  for (const [path, content] of output) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
  return files.length;
}

/** The files of app/, and the TypeScript that they import from outside it. */
function filesToBuild(program: SourceProgram): string[] {
  const used = withImports(program, entryFiles(program), (file) => importsOf(program, file).keys());
  // The rest is built for a computed `import()`. But code for the browser may have a top-level `await`.
  const awaiting = new Set<string>();
  const all = withImports(program, program.files, (file) => {
    try {
      return used.has(file) ? [] : importsOf(program, file).keys();
    } catch (error) {
      if (!isTopLevelAwait(error)) throw error;
      awaiting.add(file);
      return [];
    }
  });
  return [...all].filter((file) => !awaiting.has(file)).sort();
}

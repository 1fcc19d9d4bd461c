import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { BUILD_FOLDER, type BuildManifest, builtPath, MANIFEST_FILE } from "../support/code/build-layout.ts";
import { filesUnder } from "../support/code/compiled-code.ts";
import { version } from "../support/packages/version.ts";
import { entryFiles } from "./entry-files.ts";
import { isTopLevelAwait } from "./errors.ts";
import { importsOf, withImports } from "./import-graph.ts";
import { SourceCode } from "./source-code.ts";

/** Compiles app/ to plain JavaScript with source maps, and gives the number of files. */
export function build(root: string, compiledCode = SourceCode.read(join(root, "app"))): number {
  const folder = join(root, BUILD_FOLDER);
  const controllers = [...filesUnder(compiledCode, "controllers").values()];
  const outlines = Object.fromEntries(
    controllers.map((file) => [file, compiledCode.controllerOutline(file)]),
  );
  const files = filesToBuild(compiledCode);
  const manifest: BuildManifest = {
    version,
    files,
    aliases: compiledCode.tsconfig.aliases,
    hasNodeDefaults: compiledCode.hasNodeDefaults,
    pages: [...filesUnder(compiledCode, "views").values()].filter((file) => compiledCode.isPage(file)),
    controllers: outlines,
  };

  // Everything is compiled before anything is removed, so that a mistake leaves the last build whole.
  const output = files.flatMap((file): [path: string, content: string][] => {
    const path = join(folder, builtPath(file));
    const sources = [relative(dirname(path), join(root, "app", file))];
    return [
      [path, `${compiledCode.code(file)}//# sourceMappingURL=${basename(path)}.map\n`],
      [`${path}.map`, JSON.stringify({ ...JSON.parse(compiledCode.sourceMap(file)), sources })],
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
function filesToBuild(compiledCode: SourceCode): string[] {
  const used = withImports(compiledCode, entryFiles(compiledCode), (file) =>
    importsOf(compiledCode, file).keys(),
  );
  // The rest is built for a computed `import()`. But code for the browser may have a top-level `await`.
  const awaiting = new Set<string>();
  const all = withImports(compiledCode, compiledCode.files, (file) => {
    try {
      return used.has(file) ? [] : importsOf(compiledCode, file).keys();
    } catch (error) {
      if (!isTopLevelAwait(error)) throw error;
      awaiting.add(file);
      return [];
    }
  });
  return [...all].filter((file) => !awaiting.has(file)).sort();
}

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { BUILD_FOLDER, type BuildManifest, builtPath, MANIFEST_FILE } from "../support/code/build-layout.ts";
import { filesUnder } from "../support/code/compiled-code.ts";
import { version } from "../support/packages/version.ts";
import { importsOf, withImports } from "./import-graph.ts";
import { SourceCode } from "./source-code.ts";

/** Compiles app/ to plain JavaScript with source maps, and gives the number of files. */
export function build(root: string, compiledCode = SourceCode.read(join(root, "app"))): number {
  const folder = join(root, BUILD_FOLDER);
  const controllers = [...filesUnder(compiledCode, "controllers").values()];
  const outlines = Object.fromEntries(
    controllers.map((file) => [file, compiledCode.controllerOutline(file)]),
  );
  // Following the imports adds the TypeScript files that lie outside app/.
  const files = [
    ...withImports(compiledCode, compiledCode.files, (file) => importsOf(compiledCode, file).keys()),
  ].sort();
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

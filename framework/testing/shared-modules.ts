import { join, posix } from "node:path";
import { vi } from "vitest";
import type { LoadedCode } from "../application/loading/loaded-code.ts";
import { entryFiles } from "../compiler/entry-files.ts";
import { withImports } from "../compiler/import-graph.ts";
import { SourceCode } from "../compiler/source-code.ts";
import type { Exports } from "../support/code/compiled-code.ts";

/** Files that tests do not need to import. The framework loads these itself, on demand. */
const LEFT_TO_FRAMEWORK = /^(?:config|db|events|plugins|views)\/|\.(?:json|cts)$/;

/** Has Vitest evaluate the files that the application imports, so that it and its tests share their modules. */
export async function shareModules(loadedCode: LoadedCode): Promise<void> {
  const { compiledCode, project } = loadedCode;
  if (!(compiledCode instanceof SourceCode)) return;
  const shared = new Set<string>();

  const share = async (entries: readonly string[]): Promise<void> => {
    const dependenciesOf = (file: string) =>
      file.endsWith(".json") ? [] : compiledCode.outline(file).dependencies;
    const failures = new Map<string, unknown>();
    for (const file of withImports(compiledCode, entries, dependenciesOf)) {
      if (LEFT_TO_FRAMEWORK.test(file) || shared.has(file)) continue;
      await loadedCode
        .adopt(file, () => vi.importActual<Exports>(join(project.appFolder, file)))
        .catch((error: unknown) => failures.set(file, error));
      shared.add(file);
    }
    for (const [file, error] of failures) loadWithoutVitest(loadedCode, file, error);
  };
  loadedCode.beforeDynamicImport((file) => share([file]));
  // The seed does not run in tests, and the migrations have run already.
  await share(entryFiles(compiledCode).filter((file) => !file.startsWith("db/")));
}

function loadWithoutVitest(loadedCode: LoadedCode, file: string, reason: unknown): void {
  try {
    loadedCode.load(file);
  } catch {
    // The file itself is broken. It fails again, with its own line, in the tests that use it.
    return;
  }
  console.warn(
    `Vitest could not load ${posix.join("app", file)}, so tests can neither import it nor mock its imports. ` +
      `Check that vitest.config.ts has the plugin from \`ts-wheels/vitest\`. ${String(reason)}`,
  );
}

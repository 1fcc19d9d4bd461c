import { join, posix } from "node:path";
import { vi } from "vitest";
import type { Codebase } from "../application/codebase.ts";
import { entryFiles } from "../compiler/entry-files.ts";
import { withImports } from "../compiler/import-graph.ts";
import { SourceProgram } from "../compiler/source-program.ts";
import type { Exports } from "../support/program.ts";

/** What tests have no cause to import. The framework evaluates these files itself, when it needs them. */
const LEFT_TO_FRAMEWORK = /^(?:config|db|events|plugins|views)\/|\.(?:json|cts)$/;

/** Has Vitest evaluate the files that the application imports, so that it and its tests share their modules. */
export async function shareModules(codebase: Codebase): Promise<void> {
  const { program, project } = codebase;
  if (!(program instanceof SourceProgram)) return;
  const shared = new Set<string>();

  const share = async (entries: readonly string[]): Promise<void> => {
    const dependenciesOf = (file: string) =>
      file.endsWith(".json") ? [] : program.outline(file).dependencies;
    const failures = new Map<string, unknown>();
    for (const file of withImports(program, entries, dependenciesOf)) {
      if (LEFT_TO_FRAMEWORK.test(file) || shared.has(file)) continue;
      await codebase
        .adopt(file, () => vi.importActual<Exports>(join(project.appFolder, file)))
        .catch((error: unknown) => failures.set(file, error));
      shared.add(file);
    }
    for (const [file, error] of failures) loadWithoutVitest(codebase, file, error);
  };
  codebase.beforeDynamicImport((file) => share([file]));
  // The seed does not run in tests, and the migrations have run already.
  await share(entryFiles(program).filter((file) => !file.startsWith("db/")));
}

function loadWithoutVitest(codebase: Codebase, file: string, reason: unknown): void {
  try {
    codebase.load(file);
  } catch {
    // The file itself is broken. It fails again, with its own line, in the tests that use it.
    return;
  }
  console.warn(
    `Vitest could not load ${posix.join("app", file)}, so tests can neither import it nor mock its imports. ` +
      `Check that vitest.config.ts has the plugin from \`ts-wheels/vitest\`. ${String(reason)}`,
  );
}

import { SourceMap } from "node:module";
import { join } from "node:path";
import type { CompiledCode } from "../../support/code/compiled-code.ts";

const COMPILED = "?compiled";

/** A compiled file's name in stack traces. The suffix marks frames that {@link mapStack} has yet to map. */
export function compiledName(path: string): string {
  return path + COMPILED;
}

/** Rewrites the stack of an error, and of its causes, to give the lines of the application's own source. */
export function mapStack(error: unknown, compiledCode: CompiledCode, appFolder: string): void {
  const seen = new Set<Error>();
  for (let link = error; link instanceof Error && !seen.has(link); link = link.cause) {
    seen.add(link);
    if (!link.stack?.includes(COMPILED)) continue;
    link.stack = link.stack
      .split("\n")
      .map((frame) => mapFrame(frame, compiledCode, appFolder))
      .join("\n");
  }
}

function mapFrame(frame: string, compiledCode: CompiledCode, appFolder: string): string {
  return frame.replace(/\?compiled:(\d+):(\d+)/, (position, line: string, column: string, offset: number) => {
    const before = frame.slice(0, offset);
    const file = [...compiledCode.files].find((candidate) => before.endsWith(join(appFolder, candidate)));
    if (file === undefined) return position;
    const origin = new SourceMap(JSON.parse(compiledCode.sourceMap(file))).findOrigin(
      Number(line),
      Number(column),
    );
    return "lineNumber" in origin ? `:${origin.lineNumber}:${origin.columnNumber}` : position;
  });
}

import { existsSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import type { Project } from "../loading/project.ts";

const CONTEXT_LINES = 2;

/** A line of the application's own source. */
export interface SourceLocation {
  /** From the project's root. */
  readonly file: string;
  readonly line: number;
}

/** The first frame of a stack that lies in app/. */
export function firstAppFrame(
  stack: string | undefined,
  { root, appFolder }: Project,
): SourceLocation | undefined {
  for (const frame of stack?.match(/^\s+at .*/gm) ?? []) {
    const start = frame.indexOf(appFolder + sep);
    const [, path, line] = /^(.+):(\d+):\d+\)?$/.exec(frame.slice(start)) ?? [];
    if (start >= 0 && path !== undefined) return { file: relative(root, path), line: Number(line) };
  }
  return undefined;
}

/** The source lines around a location. Empty if the source is missing, as on a server with only the build. */
export function linesAround(
  { file, line }: SourceLocation,
  { root }: Project,
): { number: number; text: string }[] {
  const path = join(root, file);
  // An error message can imitate a stack frame and name any file, so read only source files in app/.
  if (!file.startsWith(`app${sep}`) || !/\.([jt]sx?|json)$/.test(file) || !existsSync(path)) return [];
  return readFileSync(path, "utf8")
    .split(/\r?\n/)
    .map((text, index) => ({ number: index + 1, text }))
    .filter(({ number }) => Math.abs(number - line) <= CONTEXT_LINES);
}

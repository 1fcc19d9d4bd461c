import { existsSync, readFileSync } from "node:fs";
import { relative, sep } from "node:path";
import type { Project } from "../project.ts";

const CONTEXT_LINES = 2;

/** The place in the application's own source where an error arose. */
export interface ErrorLocation {
  /** From the project's root. */
  readonly file: string;
  readonly line: number;
  readonly context: readonly { readonly number: number; readonly text: string }[];
}

/** The first frame of an error's stack that lies in app/, with the lines around it. */
export function locateError(error: Error, { root, appFolder }: Project): ErrorLocation | undefined {
  for (const frame of error.stack?.match(/^\s+at .*/gm) ?? []) {
    const start = frame.indexOf(appFolder + sep);
    const [, path, number] = /^(.+):(\d+):\d+\)?$/.exec(frame.slice(start)) ?? [];
    if (start < 0 || path === undefined || !existsSync(path)) continue;

    const line = Number(number);
    const lines = readFileSync(path, "utf8").split(/\r?\n/);
    const context = lines
      .map((text, index) => ({ number: index + 1, text }))
      .filter((each) => Math.abs(each.number - line) <= CONTEXT_LINES);
    return { file: relative(root, path), line, context };
  }
  return undefined;
}

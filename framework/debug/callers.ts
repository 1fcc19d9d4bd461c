import type { LoadedCode } from "../application/loading/loaded-code.ts";
import { firstAppFrame } from "../application/pages/error-location.ts";

/** Finds the line of application code that led to the current framework call. */
export class Callers {
  /** Reading a source map is slow, and a loop asks for the same frame many times. */
  readonly #byFrame = new Map<string, string | undefined>();

  constructor(private readonly loadedCode: LoadedCode) {}

  current(): string | undefined {
    const { project } = this.loadedCode;
    const frame = new Error().stack?.split("\n").find((each) => each.includes(project.appFolder));
    if (frame === undefined) return undefined;
    if (!this.#byFrame.has(frame)) {
      const { stack } = this.loadedCode.withSourceLines(Object.assign(new Error(), { stack: frame }));
      const location = firstAppFrame(stack, project);
      this.#byFrame.set(frame, location && `${location.file}:${location.line}`);
    }
    return this.#byFrame.get(frame);
  }
}

import { WheelsError } from "../support/error.ts";

function invalidPlugin(message: string, suggestion: string, cause?: unknown): WheelsError {
  return new WheelsError("Wheels.InvalidPlugin", message, { suggestion, cause });
}

/** `problem` completes the sentence "The plugin … was refused: …". */
export function refusedPlugin(origin: string, problem: string, cause?: unknown): WheelsError {
  return invalidPlugin(
    `The plugin \`${origin}\` was refused: ${problem}.`,
    "Get a sound copy from its author, or remove it.",
    cause,
  );
}

export function misnamedZip(file: string): WheelsError {
  return invalidPlugin(
    `\`app/plugins/${file}\` is not named like a plugin.`,
    "Give it a name and a version, as in `Name-1.2.zip`.",
  );
}

export function notAPlugin(file: string): WheelsError {
  return invalidPlugin(
    `app/${file} does not export a plugin.`,
    'Write `export default plugin({ name: "…" });` in it.',
  );
}

export function wrongDefinition(name: string, problem: string, suggestion: string): WheelsError {
  return invalidPlugin(`The plugin ${name} ${problem}.`, suggestion);
}

export function pluginsConflict(name: string, earlier: string, shared: string): WheelsError {
  return new WheelsError(
    "Wheels.IncompatiblePlugin",
    `${name} is incompatible with a previously installed plugin.`,
    {
      suggestion: `Both it and ${earlier} define \`${shared}\`. Remove one of them.`,
    },
  );
}

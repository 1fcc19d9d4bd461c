import { once } from "node:events";
import { createInterface } from "node:readline";
import { PassThrough } from "node:stream";
import type { REPLServer } from "node:repl";
import type { Command } from "commander";
import type { AppInstance } from "../../application/app-instance.ts";
import * as framework from "../../index.ts";
import { currentCode, withInstance } from "../current-project.ts";

export function addConsoleCommand(wheels: Command): void {
  wheels
    .command("console")
    .description("open a JavaScript prompt, with the models and the framework's exports at hand")
    .action(async () => withInstance(await currentCode(), converse));
}

async function converse(instance: AppInstance): Promise<void> {
  const { start } = await import("node:repl");
  const models = Object.fromEntries(instance.loadedCode.models().map(({ name, Class }) => [name, Class]));
  const script = process.stdin.isTTY ? undefined : new PassThrough();
  if (!script) {
    const names = [...Object.keys(models), "model(name)"].join(", ");
    console.log(`In the ${instance.settings.environment} environment, with ${names}. Leave with Ctrl+D.`);
  }

  // In the global context, an object or date typed here is of the same class as the framework's.
  const prompt = start({
    input: script ?? process.stdin,
    output: process.stdout,
    prompt: script ? "" : "wheels> ",
    useGlobal: true,
  });
  Object.assign(prompt.context, framework, models);
  const evaluate = prompt.eval;
  const evaluateInside: typeof evaluate = (...parts) => instance.run(() => evaluate.apply(prompt, parts));
  Object.assign(prompt, { eval: evaluateInside });
  if (script) feedLineByLine(prompt, script);
  await once(prompt, "exit");
}

/** Left to itself, the prompt would run all piped lines at once, and end without waiting for any `await`. */
function feedLineByLine(prompt: REPLServer, script: PassThrough): void {
  const lines = createInterface({ input: process.stdin })[Symbol.asyncIterator]();
  prompt.displayPrompt = () =>
    void lines.next().then(({ done, value }) => (done ? script.end() : script.write(`${value}\n`)));
  prompt.displayPrompt();
}

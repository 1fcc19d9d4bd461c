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
    .action(async () => withInstance(await currentCode(), runRepl));
}

async function runRepl(instance: AppInstance): Promise<void> {
  const { start } = await import("node:repl");
  const models = Object.fromEntries(instance.loadedCode.models().map(({ name, Class }) => [name, Class]));
  const script = process.stdin.isTTY ? undefined : new PassThrough();
  if (!script) {
    const names = [...Object.keys(models), "model(name)"].join(", ");
    console.log(`In the ${instance.settings.environment} environment, with ${names}. Leave with Ctrl+D.`);
  }

  // `useGlobal` makes objects and dates typed at the prompt instances of the same classes as the framework's.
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

/**
 * Feeds piped input one line at a time. Otherwise the REPL runs every line at once,
 * and exits without waiting for `await`.
 */
function feedLineByLine(prompt: REPLServer, script: PassThrough): void {
  const lines = createInterface({ input: process.stdin })[Symbol.asyncIterator]();
  prompt.displayPrompt = () =>
    void lines.next().then(({ done, value }) => (done ? script.end() : script.write(`${value}\n`)));
  prompt.displayPrompt();
}

#!/usr/bin/env node
import { Command } from "commander";
import { loadParts } from "../application/providers.ts";
import "../features.ts";
import { version } from "../support/packages/version.ts";
import { addBuildCommand } from "./commands/build.ts";
import { addCheckCommand } from "./commands/check.ts";
import { addConsoleCommand } from "./commands/console.ts";
import { addDbCommands } from "./commands/db.ts";
import { addGenerateCommands } from "./commands/generate.ts";
import { addNewCommand } from "./commands/new.ts";
import { addRoutesCommand } from "./commands/routes.ts";
import { addTypesCommand } from "./commands/types.ts";
import { describeFailure } from "./failure.ts";

const wheels = new Command("wheels")
  .description("Wheels for TypeScript")
  .version(version)
  .showHelpAfterError();
for (const add of [
  addNewCommand,
  addGenerateCommands,
  addDbCommands,
  addRoutesCommand,
  addConsoleCommand,
  addTypesCommand,
  addCheckCommand,
  addBuildCommand,
  ...(await loadParts("commands")).values(),
])
  add(wheels);

try {
  await wheels.parseAsync();
} catch (error) {
  console.error(describeFailure(error));
  process.exitCode = 1;
}

#!/usr/bin/env node
import { Command } from "commander";
import { version } from "../support/version.ts";
import { addBuildCommand } from "./commands/build.ts";
import { addDbCommands } from "./commands/db.ts";
import { addTypeCommands } from "./commands/types.ts";
import { describeFailure } from "./failure.ts";

const wheels = new Command("wheels")
  .description("Wheels for TypeScript")
  .version(version)
  .showHelpAfterError();
for (const add of [addDbCommands, addTypeCommands, addBuildCommand]) add(wheels);

try {
  await wheels.parseAsync();
} catch (error) {
  console.error(describeFailure(error));
  process.exitCode = 1;
}

import type { Command } from "commander";
import { currentProject, loadSourceCode } from "../current-project.ts";
import { refreshTypes } from "../refresh-types.ts";

export function addTypesCommand(wheels: Command): void {
  wheels
    .command("types")
    .description("write the declarations of columns, controllers, views and routes")
    .action(async () => {
      for (const warning of await refreshTypes(await loadSourceCode(currentProject()))) console.log(warning);
    });
}

import type { Command } from "commander";
import { BUILD_FOLDER } from "../../support/build-layout.ts";
import { currentProject } from "../current-project.ts";

export function addBuildCommand(wheels: Command): void {
  wheels
    .command("build")
    .description("compile app/ to plain JavaScript, for production")
    .action(async () => {
      const { build } = await import("../../compiler/build.ts");
      console.log(`Built ${build(currentProject().root)} files into ${BUILD_FOLDER}.`);
    });
}

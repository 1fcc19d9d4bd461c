import type { Command } from "commander";
import { BUILD_FOLDER } from "../../support/build-layout.ts";
import { currentProject } from "../current-project.ts";

export function addBuildCommand(wheels: Command): void {
  wheels
    .command("build")
    .description("compile app/ to plain JavaScript, for production")
    .action(async () => {
      const { build } = await import("../../compiler/build.ts");
      const project = currentProject();
      // Reading the source unpacks the plugins, which are built with it.
      await project.readSource();
      console.log(`Built ${build(project.root)} files into ${BUILD_FOLDER}.`);
    });
}

import type { Command } from "commander";
import { BUILD_FOLDER } from "../../support/build-layout.ts";
import { currentProject } from "../current-project.ts";
import { reportImports } from "../report-imports.ts";

export function addBuildCommand(wheels: Command): void {
  wheels
    .command("build")
    .description("compile app/ to plain JavaScript, for production")
    .action(async () => {
      const { build } = await import("../../compiler/build.ts");
      const { SourceProgram } = await import("../../compiler/source-program.ts");
      const project = currentProject();
      // Reading the source unpacks the plugins, which are built with it.
      await project.readSource();
      const program = SourceProgram.read(project.appFolder);
      if (await reportImports(program))
        console.log(`Built ${build(project.root, program)} files into ${BUILD_FOLDER}.`);
      else process.exitCode = 1;
    });
}

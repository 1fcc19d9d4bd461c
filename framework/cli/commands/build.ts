import type { Command } from "commander";
import { BUILD_FOLDER } from "../../support/code/build-layout.ts";
import { currentProject } from "../current-project.ts";
import { reportImports } from "../report-imports.ts";

export function addBuildCommand(wheels: Command): void {
  wheels
    .command("build")
    .description("compile app/ to plain JavaScript, for production")
    .action(async () => {
      const { build } = await import("../../compiler/build.ts");
      const { SourceCode } = await import("../../compiler/source-code.ts");
      const project = currentProject();
      // Reading the source unpacks the plugins, which are built with it.
      await project.readSource();
      const compiledCode = SourceCode.read(project.appFolder);
      if (await reportImports(compiledCode))
        console.log(`Built ${build(project.root, compiledCode)} files into ${BUILD_FOLDER}.`);
      else process.exitCode = 1;
    });
}

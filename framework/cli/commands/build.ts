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
      // `readSource` unpacks the plugins, which are part of the build.
      await project.readSource();
      const sourceCode = SourceCode.read(project.appFolder);
      if (await reportImports(sourceCode))
        console.log(`Built ${build(project.root, sourceCode)} files into ${BUILD_FOLDER}.`);
      else process.exitCode = 1;
    });
}

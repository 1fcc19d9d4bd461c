import { join } from "node:path";
import { type Environment, ENVIRONMENTS, isEnvironment, isForDevelopers } from "../support/environments.ts";
import type { Program } from "../support/program.ts";
import { readBuiltProgram } from "./built-program.ts";
import { applyEnvFile } from "./env-file.ts";
import { unknownEnvironment } from "./errors.ts";
import { ModuleLoader } from "./module-loader.ts";
import { environmentInFile, loadConfiguration } from "./settings/load.ts";

export type Variables = Record<string, string | undefined>;

/** The folder that holds an application, and the environment variables that it runs with. */
export class Project {
  readonly appFolder: string;
  readonly publicFolder: string;
  /** Whether `.env` sets a port that `fastify start`, which chooses one before any of this runs, could not read. */
  readonly hasMisreadPort: boolean;

  /** Adds what `.env` sets to `variables`, unless they have it already. */
  constructor(
    readonly root: string,
    readonly variables: Variables = process.env,
  ) {
    this.appFolder = join(root, "app");
    this.publicFolder = join(root, "public");
    this.hasMisreadPort = applyEnvFile(join(root, ".env"), variables).includes("PORT");
  }

  /** The environment that the variables ask for, else the one in the program's own files. */
  environmentFor(program: Program): Environment {
    return this.#givenEnvironment() ?? environmentInFile(new ModuleLoader(program, this.appFolder));
  }

  /** The code to run: the build in production, where the compiler is never loaded, and else the source. */
  async readProgram(): Promise<Program> {
    const given = this.#givenEnvironment();
    const isOnServer = this.variables.NODE_ENV === "production" && !(given && isForDevelopers(given));
    if (given === "production" || isOnServer) return readBuiltProgram(this.root);
    const source = await this.readSource();
    return this.environmentFor(source) === "production" ? readBuiltProgram(this.root) : source;
  }

  async readSource(): Promise<Program> {
    const { SourceProgram } = await import("../compiler/source-program.ts");
    return this.withPlugins(SourceProgram.read(this.appFolder));
  }

  /** Unpacks the plugins, and gives the program that has them. A build has them already. */
  async withPlugins(program: Program): Promise<Program> {
    if (program.isBuilt) return program;
    const { unpackPlugins } = await import("../plugins/unpack.ts");
    const mayOverwrite = (): boolean => {
      const loader = new ModuleLoader(program, this.appFolder);
      return loadConfiguration(this, loader, this.environmentFor(program)).settings.overwritePlugins;
    };
    return unpackPlugins(this.root, mayOverwrite) ? program.updated() : program;
  }

  #givenEnvironment(): Environment | undefined {
    const { WHEELS_ENV, NODE_ENV } = this.variables;
    if (!WHEELS_ENV) return NODE_ENV === "production" ? "production" : undefined;
    if (!isEnvironment(WHEELS_ENV)) throw unknownEnvironment(WHEELS_ENV, ENVIRONMENTS);
    return WHEELS_ENV;
  }
}

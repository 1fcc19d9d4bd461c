import { join } from "node:path";
import {
  type Environment,
  ENVIRONMENTS,
  isEnvironment,
  isForDevelopers,
} from "../../support/environments.ts";
import type { CompiledCode } from "../../support/code/compiled-code.ts";
import { readBuiltCode } from "./built-code.ts";
import { applyEnvFile } from "./env-file.ts";
import { unknownEnvironment } from "../errors.ts";
import { ModuleLoader } from "./module-loader.ts";
import { environmentInFile, loadConfiguration } from "../settings/load.ts";

export type Variables = Record<string, string | undefined>;

/** The folder that holds an application, and the environment variables that it runs with. */
export class Project {
  readonly appFolder: string;
  readonly publicFolder: string;
  /**
   * Whether Node misread `PORT` in `.env`. `fastify start` chooses its port before this code can correct it.
   */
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

  /** The environment from `WHEELS_ENV` or `NODE_ENV`, else the one in app/config/environment.ts. */
  environmentFor(compiledCode: CompiledCode): Environment {
    return this.#givenEnvironment() ?? environmentInFile(new ModuleLoader(compiledCode, this.appFolder));
  }

  /** The code to run: the build in production, which never loads the compiler, and otherwise the source. */
  async readCode(): Promise<CompiledCode> {
    const given = this.#givenEnvironment();
    const isOnServer = this.variables.NODE_ENV === "production" && !(given && isForDevelopers(given));
    if (given === "production" || isOnServer) return readBuiltCode(this.root);
    const source = await this.readSource();
    return this.environmentFor(source) === "production" ? readBuiltCode(this.root) : source;
  }

  async readSource(): Promise<CompiledCode> {
    const { SourceCode } = await import("../../compiler/source-code.ts");
    return this.withPlugins(SourceCode.read(this.appFolder));
  }

  /** Unpacks the plugins, and returns the code with them included. A build includes them already. */
  async withPlugins(compiledCode: CompiledCode): Promise<CompiledCode> {
    if (compiledCode.isBuilt) return compiledCode;
    const { unpackPlugins } = await import("../../plugins/unpack.ts");
    const mayOverwrite = (): boolean => {
      const loader = new ModuleLoader(compiledCode, this.appFolder);
      return loadConfiguration(this, loader, this.environmentFor(compiledCode)).settings.overwritePlugins;
    };
    return unpackPlugins(this.root, mayOverwrite) ? compiledCode.updated() : compiledCode;
  }

  #givenEnvironment(): Environment | undefined {
    const { WHEELS_ENV, NODE_ENV } = this.variables;
    if (!WHEELS_ENV) return NODE_ENV === "production" ? "production" : undefined;
    if (!isEnvironment(WHEELS_ENV)) throw unknownEnvironment(WHEELS_ENV, ENVIRONMENTS);
    return WHEELS_ENV;
  }
}

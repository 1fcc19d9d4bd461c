import { outsideApplication } from "../../support/outside-application.ts";
import { ScopeSlot } from "../../support/scope.ts";
import { settingsAreFixed, unknownSetting } from "../errors.ts";
import type { ArgumentDefaults, Settings } from "./settings.ts";

export const currentConfiguration = new ScopeSlot<Configuration>();

/** One application's settings and argument defaults. */
export class Configuration {
  readonly argumentDefaults: ArgumentDefaults = {};
  #isFixed = false;

  constructor(readonly settings: Settings) {}

  set({ functionName, ...values }: Readonly<Record<string, unknown>>): void {
    if (this.#isFixed) throw settingsAreFixed();
    if (typeof functionName === "string") {
      Reflect.set(this.argumentDefaults, functionName, {
        ...Reflect.get(this.argumentDefaults, functionName),
        ...values,
      });
      return;
    }
    for (const [name, value] of Object.entries(values)) {
      if (value !== undefined) Reflect.set(this.settings, this.#known(name), value);
    }
  }

  get(name: string, functionName?: string): unknown {
    if (functionName !== undefined) return Reflect.get(this.argumentDefaults, functionName)?.[name];
    return Reflect.get(this.settings, this.#known(name));
  }

  /** Ends the time for `set`. From here on the settings have been acted on, so a change would do nothing. */
  fix(): void {
    this.#isFixed = true;
  }

  #known(name: string): string {
    if (!Object.hasOwn(this.settings, name)) throw unknownSetting(name, Object.keys(this.settings));
    return name;
  }
}

function configuration(caller: string): Configuration {
  const current = currentConfiguration.get();
  if (!current) throw outsideApplication(caller);
  return current;
}

type FunctionName = keyof ArgumentDefaults;

/**
 * Changes settings, in the files of app/config. With `functionName`, it changes that function's defaults instead.
 *
 * @example
 * set({ obfuscateUrls: true, timeZone: "Europe/Oslo" });
 * set({ functionName: "findAll", perPage: 25 });
 */
export function set<Name extends FunctionName | undefined = undefined>(
  values: { readonly functionName?: Name } & NoInfer<
    Name extends FunctionName ? ArgumentDefaults[Name] : Partial<Settings>
  >,
): void;
export function set(values: Readonly<Record<string, unknown>>): void {
  configuration("set").set(values);
}

/** The value of a setting. */
export function get<Name extends keyof Settings>(name: Name): Settings[Name];
/** The default that `set` gave to one of a function's options. */
export function get<Name extends FunctionName, Option extends keyof NonNullable<ArgumentDefaults[Name]>>(
  option: Option,
  functionName: Name,
): NonNullable<ArgumentDefaults[Name]>[Option];
export function get(name: string, functionName?: string): unknown {
  return configuration("get").get(name, functionName);
}

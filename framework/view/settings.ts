import type { OneOrMany } from "../support/utilities/lists.ts";
import type { builtInHelpers } from "./built-in-helpers.ts";
import type { Helper } from "./helper/definition.ts";

/** The settings that shape pages. */
export interface ViewSettings {
  /** Caches image sizes and asset hashes, without checking whether the files have changed. */
  cacheImages: boolean;
  /** What follows `?v=` in an asset's URL: a hash of its content (true), a fixed text, or nothing (false). */
  assetQueryString: boolean | string;
  /**
   * Asset hosts that serve public/, by the page's protocol. With several,
   * a given file always uses the same host.
   */
  assetPaths: { readonly http?: OneOrMany<string>; readonly https?: OneOrMany<string> };
}

export const defaultViewSettings: ViewSettings = {
  cacheImages: true,
  assetQueryString: true,
  assetPaths: {},
};

/** The view settings, plus the other settings that views read. */
export interface RendererSettings extends ViewSettings {
  /**
   * Production skips the checks on helper options.
   * Only design and development check that form fields are assignable.
   */
  readonly environment: string;
  /** The zone in which date-times are shown. */
  readonly timeZone: string;
}

type BuiltIn = typeof builtInHelpers;

type FunctionName<Name> = Name extends "URLFor" ? Name : Uncapitalize<Name & string>;

type OptionsOf<Definition> = Definition extends Helper<infer Options> ? Options : never;

/** Options that are specific to one call, and so cannot have a default. */
type PerCall = "children" | "objectName" | "property" | "association" | "position" | "key";

/** The options and extra attributes whose defaults `set({ functionName, … })` can change, by function name. */
export type HelperArgumentDefaults = {
  [Name in keyof BuiltIn as unknown extends OptionsOf<BuiltIn[Name]> ? never : FunctionName<Name>]?: Partial<
    Omit<OptionsOf<BuiltIn[Name]>, PerCall>
  >;
};

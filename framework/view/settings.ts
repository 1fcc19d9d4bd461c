import type { CacheSettings } from "../cache/settings.ts";
import type { OneOrMany } from "../support/utilities/lists.ts";
import type { builtInHelpers } from "./built-in-helpers.ts";
import type { Helper } from "./helper/definition.ts";

/** The settings that shape pages. */
export interface ViewSettings {
  /** Remembers the sizes of images and the hashes of assets, without looking whether their files changed. */
  cacheImages: boolean;
  /** What follows `?v=` in an asset's URL: a hash of its content (true), a fixed text, or nothing (false). */
  assetQueryString: boolean | string;
  /** Hosts that serve public/, by the page's protocol. Of several, a file always gets the same one. */
  assetPaths: { readonly http?: OneOrMany<string>; readonly https?: OneOrMany<string> };
}

export const defaultViewSettings: ViewSettings = {
  cacheImages: true,
  assetQueryString: true,
  assetPaths: {},
};

/** The view settings, with those of other parts that views also read. */
export interface RendererSettings
  extends ViewSettings, Pick<CacheSettings, "cachePartials" | "defaultCacheTime"> {
  /** Production skips the checks on options, and only design and development check what a form may set. */
  readonly environment: string;
  /** The zone in which date-times are shown. */
  readonly timeZone: string;
}

type BuiltIn = typeof builtInHelpers;

type FunctionName<Name> = Name extends "URLFor" ? Name : Uncapitalize<Name & string>;

type OptionsOf<Definition> = Definition extends Helper<infer Options> ? Options : never;

/** Options that say what one call is about, which no default could. */
type PerCall = "children" | "objectName" | "property" | "association" | "position" | "key";

/** The options and extra attributes whose defaults `set({ functionName, … })` can change, by function name. */
export type HelperArgumentDefaults = {
  [Name in keyof BuiltIn as unknown extends OptionsOf<BuiltIn[Name]> ? never : FunctionName<Name>]?: Partial<
    Omit<OptionsOf<BuiltIn[Name]>, PerCall>
  >;
};

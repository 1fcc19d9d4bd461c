import { createHash } from "node:crypto";
import { readFileSync, type Stats, statSync } from "node:fs";
import { join, sep } from "node:path";
import { imageSize } from "../../support/packages/deferred-libraries.ts";
import { imageNotFound, imageNotSupported } from "../errors.ts";
import type { ViewSettings } from "../settings.ts";

export interface ImageSize {
  readonly width: number;
  readonly height: number;
}

interface KnownFile {
  readonly location: string;
  readonly stats: Stats;
  readonly hash: string;
  size?: ImageSize;
}

export function contentHash(content: string | Buffer): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 12);
}

/** The files in public/. A path is written as in a URL, decoded and without the prefix: `/images/logo.png`. */
export class Assets {
  /** Where the application is mounted. */
  readonly prefix: string;
  readonly #folder: string;
  readonly #settings: ViewSettings;
  // Keyed by location and holding only files that exist, so that requests cannot make it grow.
  readonly #known = new Map<string, KnownFile>();

  constructor(folder: string, prefix: string, settings: ViewSettings) {
    this.#folder = join(folder, sep);
    this.prefix = prefix;
    this.#settings = settings;
  }

  /** The hash that a file's URL carries as `?v=`; undefined if there is no such file. */
  hashOf(path: string): string | undefined {
    return this.#file(path)?.hash;
  }

  sizeOf(path: string): ImageSize {
    const file = this.#file(path);
    if (file === undefined) throw imageNotFound(path);
    try {
      return (file.size ??= calculate(file.location));
    } catch (cause) {
      throw imageNotSupported(path, cause);
    }
  }

  #file(path: string): KnownFile | undefined {
    const location = join(this.#folder, path);
    if (!location.startsWith(this.#folder)) return undefined;
    const known = this.#known.get(location);
    if (known && this.#settings.cacheImages) return known;

    const stats = statsOf(location);
    if (!stats?.isFile()) return undefined;
    if (known?.stats.mtimeMs === stats.mtimeMs && known.stats.size === stats.size) return known;
    const file = { location, stats, hash: contentHash(readFileSync(location)) };
    this.#known.set(location, file);
    return file;
  }
}

function statsOf(location: string): Stats | undefined {
  try {
    return statSync(location, { throwIfNoEntry: false });
  } catch {
    // A path that is too long or contains a NUL throws. Treat it as a missing file.
    return undefined;
  }
}

function calculate(location: string): ImageSize {
  const { width, height, orientation = 1 } = imageSize().imageSize(readFileSync(location));
  // Browsers apply the EXIF orientation, and values from 5 up swap width and height.
  return orientation >= 5 ? { width: height, height: width } : { width, height };
}

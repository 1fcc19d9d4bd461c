import { readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import { crc32 } from "node:zlib";
import { unzipSync, type UnzipFileInfo } from "fflate";
import { WheelsError } from "../support/error.ts";
import { refusedPlugin } from "./errors.ts";

/** A plugin's files, by their path from its folder. */
export type Contents = ReadonlyMap<string, Uint8Array>;

const MEGABYTE = 1024 * 1024;
const MAX_ZIP_MB = 5;
const MAX_UNPACKED_MB = 20;
const MAX_ENTRIES = 2000;

/** Reads a zip's files into memory. Throws if it is corrupt, too large, or has a path outside its folder. */
export function readZip(path: string): Contents {
  const refuse = (problem: string, cause?: unknown) => refusedPlugin(basename(path), problem, cause);
  if (statSync(path).size > MAX_ZIP_MB * MEGABYTE) throw refuse(`it is larger than ${MAX_ZIP_MB} MB`);

  let [entries, bytes] = [0, 0];
  const filter = ({ name, size, originalSize }: UnzipFileInfo): boolean => {
    if (!staysInside(name)) throw refuse(`its entry \`${name}\` would lie outside its folder`);
    if (++entries > MAX_ENTRIES) throw refuse(`it has more than ${MAX_ENTRIES} entries`);
    bytes += Math.max(size, originalSize);
    if (bytes > MAX_UNPACKED_MB * MEGABYTE) throw refuse(`it unpacks to more than ${MAX_UNPACKED_MB} MB`);
    return !name.endsWith("/") && !name.startsWith("__MACOSX/");
  };
  const zip = readFileSync(path);
  let files: [string, Uint8Array][];
  try {
    files = Object.entries(unzipSync(zip, { filter }));
  } catch (error) {
    throw error instanceof WheelsError ? error : refuse("it is not a readable zip file", error);
  }

  const checksums = checksumsIn(zip);
  for (const [name, content] of files) {
    if (!checksums.has(crc32(content))) throw refuse(`its entry \`${name}\` is damaged`);
    if (files.some(([other]) => other.startsWith(`${name}/`)))
      throw refuse(`\`${name}\` is both a file and a folder in it`);
  }
  return withoutWrappingFolder(files);
}

function staysInside(name: string): boolean {
  const steps = name.replace(/\/$/, "").split("/");
  return (
    !/[\\:\p{Cc}]/u.test(name) &&
    steps.every((step) => !/^[. ]*$/.test(step) && Buffer.byteLength(step) < 256)
  );
}

/** fflate neither verifies nor exposes CRCs, so read them from offset 16 of each central directory entry. */
function checksumsIn(zip: Buffer): Set<number> {
  const checksums = new Set<number>();
  const signature = "PK\x01\x02";
  for (
    let at = zip.indexOf(signature);
    at >= 0 && at + 20 <= zip.length;
    at = zip.indexOf(signature, at + 4)
  ) {
    checksums.add(zip.readUInt32LE(at + 16));
  }
  return checksums;
}

/** Strips the single top-level folder that most zip tools add. */
function withoutWrappingFolder(files: readonly [string, Uint8Array][]): Contents {
  const top = `${files[0]?.[0].split("/")[0]}/`;
  const isWrapped = files.every(([name]) => name.startsWith(top));
  return new Map(files.map(([name, content]) => [isWrapped ? name.slice(top.length) : name, content]));
}

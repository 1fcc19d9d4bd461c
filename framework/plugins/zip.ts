import { readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import { crc32 } from "node:zlib";
import { unzipSync, type UnzipFileInfo } from "fflate";
import { WheelsError } from "../support/error.ts";
import { refusedPlugin } from "./errors.ts";

/** A plugin's files, by their path from its folder. */
export type Contents = ReadonlyMap<string, Uint8Array>;

const MEGABYTE = 1024 * 1024;
const LARGEST_ZIP = 5;
const LARGEST_CONTENTS = 20;
const MOST_ENTRIES = 2000;

/** The files in a zip, read into memory. One that is corrupt, too large or reaches outside its folder is refused. */
export function readZip(path: string): Contents {
  const refuse = (problem: string, cause?: unknown) => refusedPlugin(basename(path), problem, cause);
  if (statSync(path).size > LARGEST_ZIP * MEGABYTE) throw refuse(`it is larger than ${LARGEST_ZIP} MB`);

  let [entries, bytes] = [0, 0];
  const filter = ({ name, size, originalSize }: UnzipFileInfo): boolean => {
    if (!staysInside(name)) throw refuse(`its entry \`${name}\` would lie outside its folder`);
    if (++entries > MOST_ENTRIES) throw refuse(`it has more than ${MOST_ENTRIES} entries`);
    bytes += Math.max(size, originalSize);
    if (bytes > LARGEST_CONTENTS * MEGABYTE) throw refuse(`it unpacks to more than ${LARGEST_CONTENTS} MB`);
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

/** fflate neither checks the checksums nor gives them. Each is 16 bytes into its entry in the zip's directory. */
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

/** Most tools zip a folder together with its name. */
function withoutWrappingFolder(files: readonly [string, Uint8Array][]): Contents {
  const top = `${files[0]?.[0].split("/")[0]}/`;
  const isWrapped = files.every(([name]) => name.startsWith(top));
  return new Map(files.map(([name, content]) => [isWrapped ? name.slice(top.length) : name, content]));
}

import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { frameworkNotFound, commandFailed } from "./errors.ts";
import { runNpm } from "./npm.ts";
import { manifest, packageFolder } from "./running-package.ts";

const REMOTE = /^(?:git\+[a-z]+:|git:|git@|github:|gitlab:|https?:)/;

/**
 * Returns the framework's dependency spec for a new application's package.json. A tarball is copied into the
 * application's vendor/, so that it installs on any machine.
 */
export function provideFramework(root: string, spec: string | undefined): string {
  if (spec === undefined) return packRunningCopy(root);
  if (REMOTE.test(spec)) return spec;
  const tarball = spec.replace(/^file:/, "");
  if (!statSync(tarball, { throwIfNoEntry: false })?.isFile()) throw frameworkNotFound(spec);
  return vendor(tarball, root);
}

function vendor(tarball: string, root: string): string {
  mkdirSync(join(root, "vendor"), { recursive: true });
  copyFileSync(tarball, join(root, "vendor", basename(tarball)));
  return `file:vendor/${basename(tarball)}`;
}

/**
 * Packs the running framework without its scripts. npm would run `prepare`, which fails in an installed
 * package because there is no source to build.
 */
function packRunningCopy(root: string): string {
  const folder = mkdtempSync(join(tmpdir(), "wheels-pack-"));
  try {
    for (const path of [...manifest.files, "LICENSE", "README.md"]) {
      if (existsSync(join(packageFolder, path)))
        cpSync(join(packageFolder, path), join(folder, path), { recursive: true });
    }
    writeFileSync(join(folder, "package.json"), JSON.stringify({ ...manifest, scripts: undefined }, null, 2));
    if (!runNpm(["pack", "--loglevel=error"], folder, "ignore")) {
      throw commandFailed(
        "npm pack",
        "Check that npm is installed, or give --framework a tarball or git URL.",
      );
    }
    return vendor(join(folder, `${manifest.name}-${manifest.version}.tgz`), root);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

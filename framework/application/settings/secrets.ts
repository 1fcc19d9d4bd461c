import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { listOf } from "../../support/utilities/lists.ts";
import { secretTooWeak } from "../errors.ts";
import type { Project } from "../loading/project.ts";
import type { Settings } from "./settings.ts";

const SHORTEST_SECRET = 32;

/** The secrets that encrypt cookies. A deployed application must be given one; any other can generate one. */
export function secretsFor({ secret }: Settings, project: Project, isDeployed: boolean): readonly string[] {
  const secrets = listOf(secret).filter((each) => each !== "");
  const isStrong = secrets.length > 0 && secrets.every((each) => each.length >= SHORTEST_SECRET);
  if (isDeployed && !isStrong) throw secretTooWeak(SHORTEST_SECRET);
  return secrets.length > 0 ? secrets : [localSecret(join(project.root, ".wheels", "secret"))];
}

/** Kept in a file, so that a restart does not sign the developer out. */
function localSecret(path: string): string {
  if (!existsSync(path)) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, randomBytes(SHORTEST_SECRET).toString("hex"), { mode: 0o600 });
  }
  return readFileSync(path, "utf8");
}

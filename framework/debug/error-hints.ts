import { status } from "../database/migrations/migrator.ts";
import type { AppInstance } from "../application/app-instance.ts";

/** Hints at common causes that an error's own message does not mention, such as pending migrations. */
export async function hintsFor(error: Error, instance: AppInstance): Promise<string[]> {
  if (instance.loadedCode.compiledCode.isBuilt) return [];
  const hints: string[] = [];
  const pending = await pendingMigrations(instance);
  if (pending.length > 0)
    hints.push(
      `Run \`npx wheels db migrate\`. Still to run: ${pending.map((name) => `\`${name}\``).join(", ")}.`,
    );
  if (error instanceof TypeError || error instanceof ReferenceError)
    hints.push("Run `npx wheels check`. It finds a forgotten `include`, `await`, import or helper.");
  return hints;
}

async function pendingMigrations({ loadedCode, services }: AppInstance): Promise<string[]> {
  try {
    const migrations = await status(services.databases.default, loadedCode.migrations());
    return migrations.filter(({ state }) => state === "pending").map(({ name }) => name);
  } catch {
    // A failure here must not hide the error being shown.
    return [];
  }
}

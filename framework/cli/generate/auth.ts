import { tableExists } from "../errors.ts";
import { MIGRATE_NEXT } from "./migration.ts";
import { modelNames } from "./names.ts";
import { linkInLayout } from "./navigation.ts";
import { render, renderFolder } from "./templates.ts";
import { signingInVisitHelper } from "./visit-helper.ts";
import type { Workspace } from "./workspace.ts";
import type { Plan } from "./write.ts";

/** Sign-up, sign-in, sign-out and password reset, for a new model. */
export async function planAuth(workspace: Workspace, model: string, force: boolean): Promise<Plan> {
  const names = modelNames(model);
  const migration = `create_${names.table}`;
  const isRedone = force && workspace.existingMigration(migration) !== undefined;
  if (!isRedone && (await workspace.findTable(names.table))) {
    throw tableExists(
      names.table,
      "Name another model for the accounts, as in `wheels generate auth member`.",
    );
  }
  const data = { ...names, table: workspace.prefixed(names.table) };
  const helper = signingInVisitHelper(workspace, names);
  return {
    files: {
      [workspace.migrationPath(migration)]: render("migration/accounts.ts", data),
      ...renderFolder("auth", data),
    },
    shared: helper.shared,
    extended: { ...linkInLayout(workspace, "account", "Account"), ...helper.extended },
    notes: [
      ...(helper.notes ?? []),
      MIGRATE_NEXT,
      "Sign up at /registrations/add. A controller that extends `Authenticated` is for those who have signed in.",
      "In production, password resets need BASE_URL and SMTP_URL.",
    ],
  };
}

import type { ModelNames } from "./names.ts";
import { type Files, render } from "./templates.ts";
import type { Workspace } from "./workspace.ts";
import type { Plan } from "./write.ts";

const PATH = "test/visit.ts";

/**
 * test/visit.ts. Generated tests open pages through it,
 * so that a sign-in can be added to all of them at once.
 */
export function visitHelper(): Files {
  return { [PATH]: render("visit/guest.ts", {}) };
}

/** A version of test/visit.ts that signs in. If the developer has edited the file, it is kept. */
export function signingInVisitHelper(workspace: Workspace, names: ModelNames): Omit<Plan, "files"> {
  const files = { [PATH]: render("visit/member.ts", names) };
  const present = workspace.read(PATH);
  if (present === undefined) return { shared: files };
  if (present === visitHelper()[PATH]) return { extended: files };
  if (present.includes("/sessions/create")) return {};
  return {
    notes: [
      `${PATH} has your changes, and was kept. For the tests of protected controllers to sign in, make it:\n\n${files[PATH]}`,
    ],
  };
}

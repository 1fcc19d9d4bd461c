import type { Files } from "./templates.ts";
import type { Workspace } from "./workspace.ts";

const LAYOUT = "app/views/layout.tsx";

/** The layout with a link added to its navigation; nothing if it has the link, or no single place for one. */
export function linkInLayout(workspace: Workspace, controller: string, text: string): Files {
  const layout = workspace.read(LAYOUT) ?? "";
  const hasPlace = layout.split("</nav>").length === 2 && layout.includes("<LinkTo ");
  if (!hasPlace || layout.includes(`controller="${controller}"`)) return {};
  const link = `<LinkTo controller="${controller}">${text}</LinkTo>`;
  const extended = layout.replace(/^( *)<\/nav>/m, `$1  ${link}\n$&`);
  return extended === layout ? {} : { [LAYOUT]: extended };
}

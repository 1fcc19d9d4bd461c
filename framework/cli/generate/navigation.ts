import type { Files } from "./templates.ts";
import type { Workspace } from "./workspace.ts";
import type { Plan } from "./write.ts";

const ROUTES = "app/config/routes.ts";
const LAYOUT = "app/views/layout.tsx";

/**
 * Adds a link to the layout's `<nav>`. Does nothing if the link is there,
 * or if there is not exactly one `<nav>`.
 */
export function linkInLayout(workspace: Workspace, controller: string, text: string): Files {
  const layout = workspace.read(LAYOUT) ?? "";
  const hasPlace = layout.split("</nav>").length === 2 && layout.includes("<LinkTo ");
  if (!hasPlace || layout.includes(`controller="${controller}"`)) return {};
  const link = `<LinkTo controller="${controller}">${text}</LinkTo>`;
  const extended = layout.replace(/^( *)<\/nav>/m, `$1  ${link}\n$&`);
  return extended === layout ? {} : { [LAYOUT]: extended };
}

/** Adds a namespace with the default routes for a folder of controllers, which no URL would reach otherwise. */
export function routeToFolder(workspace: Workspace, folder: string): Pick<Plan, "extended" | "notes"> {
  if (folder === "") return {};
  const routes = workspace.read(ROUTES) ?? "";
  if (routes.includes(`namespace("${folder}"`))
    return { notes: [`Check that the namespace in ${ROUTES} leads to it.`] };

  const line = `namespace("${folder}", ({ wildcard }) => wildcard({ methods: ["get", "post"] }));`;
  const [, start, names = "", body] =
    /^(.*routes\(\(\{ )([\w, ]+)( \}\) => \{\n.*)\}\);\n$/s.exec(routes) ?? [];
  if (body === undefined) return { notes: [`For a URL to reach it, add this to ${ROUTES}:\n  ${line}`] };
  const allNames = [...new Set([...names.split(", "), "namespace"])].join(", ");
  return { extended: { [ROUTES]: `${start}${allNames}${body}  ${line}\n});\n` } };
}

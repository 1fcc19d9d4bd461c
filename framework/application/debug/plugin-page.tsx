import type { Answer } from "../../controller/answer.ts";
import { framedPage } from "../pages/frame.tsx";
import type { Runtime } from "../runtime.ts";

/** A plugin's own page, and what the plugin adds. Undefined if none of that name is loaded. */
export function pluginPage(name: string, runtime: Runtime): Answer | undefined {
  const plugin = runtime.codebase.plugins.named(name);
  if (!plugin) return undefined;
  const { definition, origin, isActive } = plugin;
  const { page: Page, mixin = {} } = definition;
  return runtime.run(() =>
    framedPage(
      { title: definition.name, prefix: runtime.prefix },
      <>
        <p class="label">Plugin</p>
        <h1>{definition.name}</h1>
        <p class="lead">
          From {origin}.{!isActive && " It adds nothing in this environment."}
        </p>
        {Page && <Page />}
        <h2>Functions</h2>
        <table>
          {Object.entries(mixin).map(([target, functions]) => (
            <tr>
              <th scope="row">{target}</th>
              <td>
                <code>{Object.keys(functions).join(", ")}</code>
              </td>
            </tr>
          ))}
        </table>
      </>,
    ),
  );
}

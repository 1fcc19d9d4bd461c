import type { HttpResponse } from "../controller/responses/http-response.ts";
import type { Route } from "../routing/route.ts";
import type { Router } from "../routing/router.ts";
import { framedPage } from "../application/pages/frame.tsx";

/** Every route, in the order in which they are tried. */
export function routesPage({ routes }: Router, prefix: string): HttpResponse {
  return framedPage(
    { title: "Routes", prefix },
    <>
      <h1>Routes</h1>
      <p class="lead">
        The first that fits a request wins. They are declared in <code>app/config/routes.ts</code>.
      </p>
      <div class="sheet">
        <table>
          <thead>
            <tr>
              {["Name", "Method", "Pattern", "Action"].map((heading) => (
                <th scope="col">{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {routes.map((route) => (
              <RouteRow route={route} prefix={prefix} />
            ))}
          </tbody>
        </table>
      </div>
    </>,
  );
}

function RouteRow({ route, prefix }: { readonly route: Route; readonly prefix: string }) {
  const { name, methods = ["any"], pattern, folder, isDefault } = route;
  const { controller = `${folder}[controller]`, action = "[action]" } = route;
  return (
    <tr>
      <td>{name ?? (isDefault && <span class="soft">default</span>)}</td>
      <td>
        <span class="method">{methods.join(", ")}</span>
      </td>
      <td>
        <WithVariables text={`${prefix}/${pattern.replace(/^\//, "")}`} />
      </td>
      <td>
        <WithVariables text={`${controller}#${action}`} />
      </td>
    </tr>
  );
}

function WithVariables({ text }: { readonly text: string }) {
  return (
    <code>
      {text.split(/(\[[^\]]*\])/).map((part, position) => (position % 2 === 1 ? <var>{part}</var> : part))}
    </code>
  );
}

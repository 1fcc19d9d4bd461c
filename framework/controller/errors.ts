import { incorrectArguments, WheelsError } from "../support/error.ts";
import { foldName, upperFirst } from "../support/text/names.ts";
import { nearestName, suggestName } from "../support/text/nearest-name.ts";
import type { ControllerEntry, ControllerFile } from "./actions/directory.ts";

const didYouMean = (wrong: string, names: Iterable<string>): string => {
  const nearest = nearestName(wrong, names);
  return nearest === undefined || nearest === wrong ? "" : ` Or did you mean \`${nearest}\`?`;
};

export function routeNotFound(method: string, path: string): WheelsError {
  return new WheelsError("Wheels.RouteNotFound", `No route matches ${method} ${path}.`, {
    status: 404,
    suggestion: "Add a route for it in app/config/routes.ts.",
  });
}

export function methodNotAllowed(method: string, path: string, allowed: readonly string[]): WheelsError {
  const writing = allowed.filter((each) => each !== "GET" && each !== "HEAD");
  const options = writing.map((each) => `\`method="${each.toLowerCase()}"\``).join(" or ");
  const inView = allowed.includes("POST")
    ? "`ButtonTo` posts where `LinkTo` would GET"
    : `give \`StartFormTag\` or \`ButtonTo\` ${options || '`method="get"`'}`;
  return new WheelsError("Wheels.MethodNotAllowed", `${path} does not answer ${method} requests.`, {
    status: 405,
    suggestion: `Send it as ${allowed.join(" or ")}. In a view, ${inView}.`,
  });
}

/** `names` are the candidates for "did you mean": actions if the controller exists, else controllers. */
export function viewNotFound(
  controller: ControllerEntry | string,
  action: string,
  names: string[],
): WheelsError {
  const exists = typeof controller !== "string";
  const [name, folder] = exists
    ? [controller.name, controller.folder]
    : [controller, controller.toLowerCase()];
  const message = `Could not find the view page for the \`${action}\` action in the \`${name}\` controller.`;
  return new WheelsError("Wheels.ViewNotFound", message, {
    status: 404,
    suggestion: `Create the file app/views/${folder}/${action}.tsx.${didYouMean(exists ? action : name, names)}`,
  });
}

/** For a URL that names a folder of controllers, which the default routes read as a controller's name. */
export function folderNotRouted(
  folder: string,
  wanted: string,
  inside: readonly ControllerEntry[],
): WheelsError {
  const name = `${folder}/${wanted}`;
  const file = inside.find((each) => foldName(each.name) === foldName(name))?.source?.file;
  const routes = `\`namespace("${folder}", …)\` in app/config/routes.ts`;
  const names = inside.map((each) => each.name);
  return new WheelsError(
    "Wheels.RouteNotFound",
    `\`${folder}\` is a folder of controllers, and no route in it matches this URL.`,
    {
      status: 404,
      suggestion: file
        ? `To reach app/${file}, declare its \`resources\`, or a \`wildcard\`, inside ${routes}.`
        : `Declare a route inside ${routes}.${didYouMean(name, names)}`,
    },
  );
}

export function notAPage(file: string, path: string): WheelsError {
  return new WheelsError(
    "Wheels.ViewNotFound",
    `app/${file} is not a page, so no action shows it by itself.`,
    {
      status: 404,
      suggestion: `To make it one, write \`import { view } from "ts-wheels"\` and \`export default view("${path}", …)\` in it.`,
    },
  );
}

export function notATemplate(file: string): WheelsError {
  return new WheelsError("Wheels.InvalidView", `app/${file} has no component as its default export.`, {
    suggestion: "Write `export default view(…)`, `layout(…)` or `partial(…)` in it.",
  });
}

export function wrongViewPath(file: string, given: string, path: string): WheelsError {
  return new WheelsError(
    "Wheels.InvalidView",
    `app/${file} calls itself \`${given}\`, so it has that page's types.`,
    {
      suggestion: `Write \`view("${path}", …)\`.`,
    },
  );
}

export function methodHidesProperty({ file }: { readonly file: string }, method: string): WheelsError {
  return new WheelsError(
    "Wheels.ActionNotAllowed",
    `The method \`${method}\` of app/${file} hides \`this.${method}\`, which every controller has.`,
    { suggestion: "Give the method another name. A route can still lead to it from any URL." },
  );
}

export function actionNotAllowed(action: string): WheelsError {
  return new WheelsError(
    "Wheels.ActionNotAllowed",
    `\`${action}\` is a built-in name, so it cannot be an action.`,
    {
      status: 404,
      suggestion: "Give the action another name.",
    },
  );
}

export function controllerNotExported({ file, className }: ControllerFile, name: string): WheelsError {
  return new WheelsError(
    "Wheels.InvalidController",
    `app/${file} does not export a controller named \`${className}\`.`,
    {
      suggestion: `Write \`export class ${className} extends Controller<"${name}"> {}\` in it.`,
    },
  );
}

export function wrongControllerName({ file }: ControllerFile, given: string, name: string): WheelsError {
  return new WheelsError(
    "Wheels.InvalidController",
    `app/${file} calls itself \`${given}\`, so it has that controller's types.`,
    {
      suggestion: `Write \`<"${name}">\` after the name of its base class.`,
    },
  );
}

export function methodNotFound({ name, source }: ControllerEntry, method: string): WheelsError {
  const { publicMethods = [], hiddenMethods = [] } = source?.outline ?? {};
  return new WheelsError(
    "Wheels.MethodNotFound",
    `\`${upperFirst(name)}.init\` names a method \`${method}\` that it does not have.`,
    {
      suggestion: suggestName(method, [...hiddenMethods, ...publicMethods]),
    },
  );
}

export function invalidActionResult(action: string, result: unknown): WheelsError {
  const kind = Array.isArray(result) ? "a list" : `a ${typeof result}`;
  return new WheelsError("Wheels.InvalidActionResult", `The \`${action}\` action returned ${kind}.`, {
    suggestion:
      "Return the view's variables as an object, or use `this.renderText(…)` or `this.renderWith(…)`.",
  });
}

export function noResponseYet(): WheelsError {
  return new WheelsError("Wheels.NoResponse", "`this.response` was read before the action had responded.", {
    suggestion: "Read it in an after filter. To set a header sooner, use `this.reply.header(…)`.",
  });
}

export function crossOriginRequest(origin: string | undefined): WheelsError {
  return new WheelsError(
    "Wheels.CrossOriginRequest",
    `A page on ${origin ?? "another site"} may not send this request.`,
    {
      status: 403,
      suggestion: "If that site is yours, list its origin in the `trustedOrigins` setting.",
    },
  );
}

export function invalidAuthenticityToken(): WheelsError {
  return new WheelsError("Wheels.InvalidAuthenticityToken", "The request has no valid authenticity token.", {
    status: 403,
    suggestion: "Reload the form and send it again. A script sends the token in the `X-CSRF-Token` header.",
  });
}

export function foreignRedirect(url: string): WheelsError {
  return new WheelsError("Wheels.UnsafeRedirect", `The redirect to ${url} would leave this site.`, {
    status: 400,
    suggestion: "If the URL does not come from a visitor, add `allowOtherHost: true`.",
  });
}

export function fileNotFound(name: string, folder: string): WheelsError {
  return new WheelsError("Wheels.FileNotFound", `No single file matches \`${name}\`.`, {
    status: 404,
    suggestion: `Name a file inside ${folder}, with its extension if several share the name.`,
  });
}

export function formatNotProvided(format: string, provided: readonly string[]): WheelsError {
  return new WheelsError(
    "Wheels.FormatNotProvided",
    `This action does not answer in the format \`${format}\`.`,
    {
      status: 406,
      suggestion: `Ask for ${provided.join(" or ")}, or add the format to the controller's \`provides\`.`,
    },
  );
}

export function invalidRateLimit(): WheelsError {
  return incorrectArguments(
    "`rateLimit` needs a whole `to` and a `within` above zero.",
    "For ten requests in three minutes, write `this.rateLimit({ to: 10, within: 3 })`.",
  );
}

export function tooManyRequests(seconds: number, suggestion: string): WheelsError {
  const wait = seconds > 90 ? `${Math.ceil(seconds / 60)} minutes` : "a minute or so";
  return new WheelsError(
    "Wheels.TooManyRequests",
    `There have been too many attempts. Try again in ${wait}.`,
    { status: 429, suggestion },
  );
}

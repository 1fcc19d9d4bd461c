import { incorrectArguments } from "../../support/error.ts";
import type { HttpResponse } from "./http-response.ts";
import type { ActionContext } from "../action-context.ts";
import { contentTypeOf, ENCODERS } from "../formats/formats.ts";
import { renderPage } from "./render-markup.ts";
import type { DataOptions } from "./render-options.ts";

/** Responds with data in the format that the request asks for. */
export async function renderData<Data>(
  data: Data,
  { status = 200, variables, encode }: DataOptions<Data, object>,
  actionContext: ActionContext,
): Promise<HttpResponse> {
  const { format } = actionContext;
  const headers = actionContext.action.formats.length > 1 ? { vary: "Accept" } : undefined;
  const encoder = encode?.[format] ?? ENCODERS[format];
  if (encoder) return { status, headers, type: contentTypeOf(format), body: await encoder(data) };
  if (format === "html") {
    const options = actionContext.withDefaults("renderPage", { status });
    return { ...(await renderPage(options, { ...variables }, actionContext)), headers };
  }
  throw incorrectArguments(
    `\`renderWith\` has no way to write ${format}.`,
    `Pass \`encode: { ${format}: (data) => … }\`, giving a Buffer.`,
  );
}

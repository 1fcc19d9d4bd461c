import { incorrectArguments } from "../support/error.ts";
import type { Answer } from "./answer.ts";
import type { Exchange } from "./exchange.ts";
import { contentTypeOf, ENCODERS } from "./formats/formats.ts";
import { renderPage } from "./render-markup.ts";
import type { DataOptions } from "./render-options.ts";

/** Answers with data in the format that the request asks for. */
export async function renderData<Data>(
  data: Data,
  { status = 200, variables, encode }: DataOptions<Data, object>,
  exchange: Exchange,
): Promise<Answer> {
  const { format } = exchange;
  const headers = exchange.action.formats.length > 1 ? { vary: "Accept" } : undefined;
  const encoder = encode?.[format] ?? ENCODERS[format];
  if (encoder) return { status, headers, type: contentTypeOf(format), body: await encoder(data) };
  if (format === "html") {
    const options = exchange.withDefaults("renderPage", { status });
    return { ...(await renderPage(options, { ...variables }, exchange)), headers };
  }
  throw incorrectArguments(
    `\`renderWith\` has no way to write ${format}.`,
    `Pass \`encode: { ${format}: (data) => … }\`, giving a Buffer.`,
  );
}

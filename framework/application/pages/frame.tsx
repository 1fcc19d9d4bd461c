import type { ComponentChildren } from "preact";
import { renderToString } from "preact-render-to-string";
import { type HttpResponse, HTML } from "../../controller/responses/http-response.ts";
import { pageIcon } from "./icon.ts";
import { pageStyles } from "./styles.ts";

interface Frame {
  readonly title: string;
  readonly prefix: string;
  readonly status?: number;
}

/** One of the framework's own pages. It uses nothing of the application, which may be what is broken. */
export function framedPage({ title, prefix, status = 200 }: Frame, content: ComponentChildren): HttpResponse {
  const page = (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title}</title>
        <link rel="stylesheet" href={`${prefix}${pageStyles.path}?v=${pageStyles.hash}`} />
        {/* An error page stands in for one of the application's, and leaves the icon to that. */}
        {status === 200 && <link rel="icon" href={`${prefix}${pageIcon.path}?v=${pageIcon.hash}`} />}
      </head>
      <body class="wheels-page">
        <main>{content}</main>
      </body>
    </html>
  );
  return { status, type: HTML, body: `<!DOCTYPE html>${renderToString(page)}` };
}

/** Text in which `backticks` mark code. */
export function Prose({ text }: { readonly text: string }): ComponentChildren {
  return text.split("`").map((part, index) => (index % 2 === 1 ? <code>{part}</code> : part));
}

/** A heading and one sentence. */
export function plainPage(status: number, title: string, text: string, prefix: string): HttpResponse {
  return framedPage(
    { title, prefix, status },
    <div class="notice">
      <h1>{title}</h1>
      <p class="lead">
        <Prose text={text} />
      </p>
    </div>,
  );
}

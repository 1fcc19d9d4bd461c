import { partial } from "ts-wheels";

/** A page of its own, for when the layout cannot be relied on. */
export default partial(({ title, children }: { title: string; children: string }, { StyleSheetLinkTag }) => (
  <html lang="en">
    <head>
      <meta charset="utf-8" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>{title}</title>
      <StyleSheetLinkTag source="application" />
    </head>
    <body>
      <main class="notice">
        <h1>{title}</h1>
        <p>{children}</p>
      </main>
    </body>
  </html>
));

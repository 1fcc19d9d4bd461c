import { layout } from "ts-wheels";

export default layout((_, helpers) => {
  const { ContentForLayout, FlashMessages, LinkTo, StyleSheetLinkTag, WheelsScriptTag } = helpers;
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>Tutorial</title>
        <link rel="icon" href="data:," />
        <StyleSheetLinkTag source="application" />
        <WheelsScriptTag />
      </head>
      <body>
        <header>
          <nav>
            <LinkTo route="home">Tutorial</LinkTo>
            <LinkTo controller="say" action="hello">
              Hello World
            </LinkTo>
            <LinkTo controller="users">Users</LinkTo>
          </nav>
        </header>
        <main>
          <FlashMessages />
          <ContentForLayout />
        </main>
      </body>
    </html>
  );
});

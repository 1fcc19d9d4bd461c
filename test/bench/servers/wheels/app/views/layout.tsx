import { layout } from "ts-wheels";

export default layout((_, { ContentForLayout, LinkTo }) => (
  <html lang="en">
    <head>
      <meta charset="utf-8" />
      <title>Benchmark</title>
    </head>
    <body>
      <nav>
        <LinkTo controller="users">Users</LinkTo>
      </nav>
      <main>
        <ContentForLayout />
      </main>
    </body>
  </html>
));

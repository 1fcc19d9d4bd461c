import { afterAll, expect, it } from "vitest";
import { startApp } from "../support/app.ts";
import { startLanguageServer } from "../support/language-server.ts";
import { tutorialFiles } from "../support/project.ts";

const app = await startApp({ files: await tutorialFiles() });
const editor = await startLanguageServer(app.root);
afterAll(() => (editor.close(), app.close()));

const ACTIONS = ["add", "create", "delete", "edit", "index", "update"];

it.each([
  [
    `<h.HiddenField objectName="user" property="‸" />`,
    ["createdAt", "email", "id", "name", "password", "passwordHash", "updatedAt"],
  ],
  [`<h.TextField objectName="user" property="‸" />`, expect.arrayContaining(["email", "name"])],
  [`<h.TextField objectName="‸" />`, ["user"]],
  [`<h.LinkTo action="‸" />`, ACTIONS],
  [`<h.StartFormTag action="‸" />`, ACTIONS],
  [`<h.LinkTo controller="say" action="‸" />`, ["goodbye", "hello"]],
  [`<h.LinkTo controller="‸" />`, ["say", "users"]],
  [`<h.LinkTo route="‸" />`, ["home"]],
])("completes %s in a view", async (markup, names) => {
  const text = `import { view } from "ts-wheels";\nexport default view("users/add", (_, h) => ${markup});`;
  expect(await editor.completions("app/views/users/add.tsx", text)).toEqual(names);
});

it.each([
  [`other() { this.redirectTo({ action: "‸" }); }`, ACTIONS],
  [`other() { this.renderPage({ action: "‸" }); }`, ["add", "edit", "index"]],
  [`static override init() { this.verifies({ only: ["‸"] }); }`, ACTIONS],
])("completes %s in a controller", async (member, names) => {
  const text = (await app.read("app/controllers/Users.ts")).replace(/}\s*$/, `${member}\n}`);
  expect(await editor.completions("app/controllers/Users.ts", text)).toEqual(names);
});

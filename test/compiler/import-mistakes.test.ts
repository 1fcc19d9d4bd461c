import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { build } from "../../framework/compiler/build.ts";
import { importMistakes } from "../../framework/compiler/import-mistakes.ts";
import { SourceCode } from "../../framework/compiler/source-code.ts";
import { serve } from "../support/app.ts";
import { createProject } from "../support/project.ts";
import { controller } from "../support/sources.ts";

async function projectWith(files) {
  const project = await createProject(files);
  onTestFinished(project.remove);
  return project.root;
}

const MISSING = 'import "missing";';

it.each([
  ["config/production/settings.ts", "error", MISSING],
  ["miscellaneous/hooks.ts", "error", `${MISSING} export default async () => {};`],
  ["controllers/Shop.ts", "error", Object.values(controller("Shop", "", MISSING))[0]],
  ["controllers/Base.ts", "warning", `${MISSING} export abstract class Base {}`],
  ["config/maintenance/settings.ts", "warning", MISSING],
  ["views/shop/_unused.tsx", "warning", `${MISSING} import "ts-wheels";`],
  ["views/shop/menu.ts", "nothing", MISSING],
  ["miscellaneous/browser/menu.ts", "nothing", MISSING],
])("reports a missing package in %s as: %s", async (file, severity, source) => {
  const root = await projectWith({ [`app/${file}`]: source });
  const mistakes = await importMistakes(SourceCode.read(join(root, "app")));
  expect(mistakes.map(({ isFatal }) => (isFatal ? "error" : "warning")).join() || "nothing").toBe(severity);

  // An error means exactly that production cannot start.
  build(root);
  const outcome = await serve(root, { env: { WHEELS_ENV: "production" } }).then(
    (app) => app.close().then(() => "starts"),
    (error) => error.code,
  );
  expect(outcome).toBe(severity === "error" ? "Wheels.ImportNotFound" : "starts");
});

it("builds without the browser's files that have a top-level await", async () => {
  const root = await projectWith({
    "app/browser/menu.ts": 'await fetch("/menu"); export {};',
    "app/browser/main.ts": 'import "../../client/session";',
    "client/session.ts": 'await fetch("/session"); export {};',
    ...controller("Shop", 'index() { return this.renderText("open"); }'),
  });
  build(root);
  const app = await serve(root, { env: { WHEELS_ENV: "production" } });
  onTestFinished(app.close);
  expect((await app.get("/shop")).body).toBe("open");
});

it("refuses to build such a file if the application uses it, and names it", async () => {
  const root = await projectWith({
    "app/lib/ready.ts": "export {};\nawait 1;",
    ...controller("Shop", 'async index() { await import("../lib/ready"); }'),
  });
  expect(() => build(root)).toThrow(
    expect.objectContaining({ suggestion: expect.stringMatching(/line 2 of .*ready\.ts/) }),
  );
});

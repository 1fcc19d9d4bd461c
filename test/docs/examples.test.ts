import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { serve } from "../support/app.ts";
import { glob } from "../support/files.ts";
import { repository } from "../support/paths.ts";
import { createProject, tutorialFiles } from "../support/project.ts";
import { unmetTypeExpectations } from "../support/typecheck.ts";

const pages = ["README.md", ...(await glob(repository, /\.md$/, "docs"))];
const read = (page) => readFile(join(repository, page), "utf8");

/** A page's examples as files, in stages: a new stage begins where a file is shown for a second time. */
function stagesOf(markdown) {
  const stages: Record<string, string>[] = [{}];
  for (const [, source] of markdown.matchAll(/^```tsx?\n(.*?)^```$/gms)) {
    const path = /^\/\/ ([\w./-]+\.tsx?)\b/.exec(source)?.[1];
    if (!path) throw new Error(`An example must start with its path:\n${source}`);
    if (path in stages[0]) stages.unshift({});
    stages[0][path] = source;
  }
  return stages.toReversed().filter((files) => Object.keys(files).length > 0);
}

const tutorialMigrations = async () =>
  Object.fromEntries(Object.entries(await tutorialFiles()).filter(([path]) => path.includes("/migrations/")));

const anchorsOf = (markdown) =>
  [...markdown.matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

describe.each(await Promise.all(pages.map(async (page) => [page, await read(page)])))(
  "%s",
  (page, markdown) => {
    const stages = stagesOf(markdown);

    // These pages build on generated files, so test/cli/manual.test.ts replays them.
    if (stages.length > 0 && !/tutorial|testing|authentication|many-to-many/.test(page)) {
      it("has examples that start and compile", async () => {
        const project = await createProject(page === "README.md" ? await tutorialMigrations() : {});
        onTestFinished(project.remove);
        for (const files of stages) {
          await project.write(files);
          await project.migrate();
          await (await serve(project.root, { env: { WHEELS_ENV: "design" } })).close();
          expect(await unmetTypeExpectations(project.root)).toEqual([]);
        }
      });
    }

    it("has no broken link", async () => {
      const broken: string[] = [];
      const prose = markdown.replace(/^```.*?^```$|`[^`\n]*`/gms, "");
      for (const [link, file, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
        const target = file === "" ? page : join(dirname(page), file);
        if (
          !existsSync(join(repository, target)) ||
          (anchor && !anchorsOf(await read(target)).includes(anchor))
        )
          broken.push(link);
      }
      expect(broken).toEqual([]);
    });
  },
);

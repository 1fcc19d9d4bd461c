import { parseEnv } from "node:util";
import { expect, it, onTestFinished } from "vitest";
import { Project } from "../../framework/application/loading/project.ts";
import { appWith } from "../support/app.ts";
import { createProject } from "../support/project.ts";

async function read(content, given = {}) {
  const { root, remove } = await createProject({ ".env": content });
  onTestFinished(remove);
  return new Project(root, { ...given }).variables;
}

const CLEAN = "NAME=Blåbær AS\nURL=smtp://a:p#ss=@host\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

it.each([
  ["plainly", CLEAN],
  ["with a byte-order mark", `\uFEFF${CLEAN}`],
  ["with CRLF", CLEAN.replaceAll("\n", "\r\n")],
  ["with CR", CLEAN.replaceAll("\n", "\r")],
  ["in UTF-16LE", utf16(`\uFEFF${CLEAN}`)],
  ["in UTF-16BE", utf16(`\uFEFF${CLEAN}`).swap16()],
  ["in UTF-16 with no mark", utf16(CLEAN)],
  ["for a shell", `export NAME="Blåbær AS"\nexport\tURL='smtp://a:p#ss=@host'`],
  ["with spaces and comments", `  # Ours\n\n NAME = Blåbær AS  # it's new\nURL= "smtp://a:p#ss=@host" # a\n`],
])("reads a file written %s", async (_, content) => {
  expect(await read(content)).toEqual({ NAME: "Blåbær AS", URL: "smtp://a:p#ss=@host" });
});

it("reads empty values, values over several lines, and Windows paths", async () => {
  expect(await read(`A=\r\nB= # none\r\nC="1\r\n2\\n3"\r\nD=C:\\new\r\nE='C:\\new'`)).toEqual({
    A: "",
    B: "",
    C: "1\n2\n3",
    D: "C:\\new",
    E: "C:\\new",
  });
});

it("yields to the environment, but not to Node's own reading of the file", async () => {
  const loaded = parseEnv(CLEAN);
  expect(loaded.URL).toBe("smtp://a:p");
  expect(await read(CLEAN, { ...loaded, NAME: "Given" })).toEqual({
    NAME: "Given",
    URL: "smtp://a:p#ss=@host",
  });
});

it.each([
  [Buffer.from("A=hunter2å", "latin1"), "neither UTF-8 nor UTF-16"],
  [Buffer.concat([Buffer.from("A=1\n"), utf16("B=hunter2")]), "mixes encodings"],
  ["A=1\nset B=hunter2", "Line 2 sets no variable"],
  ['A="1\n2"\nB="hunter2\nC=1', "Line 3 opens a quote"],
  ['A="hunter2"x"', "Line 1 goes on after"],
  ["A=“hunter2”", "Line 1 has curly quotes"],
])("refuses a file that it could only misread, without quoting it (%#)", async (content, cause) => {
  await expect(read(content)).rejects.toThrow(cause);
  await expect(read(content)).rejects.not.toThrow("hunter2");
});

it("says so when the server has missed a port that Node could not read", async () => {
  const app = await appWith({ ".env": "\uFEFFPORT=1" });
  await app.listen();
  await expect
    .poll(() => app.logs)
    .toMatchObject([{ msg: expect.stringContaining("without a byte-order mark") }]);
});

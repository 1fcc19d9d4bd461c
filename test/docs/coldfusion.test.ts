import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { defaultSettings } from "../../framework/application/settings/settings.ts";
import * as framework from "../../framework/index.ts";
import { propertiesNamed } from "../../framework/model/methods/dynamic-finders.ts";
import { CALLBACK_NAMES } from "../../framework/model/record/callbacks.ts";
import { builtInHelpers } from "../../framework/view/built-in-helpers.ts";
import { harbour } from "../model/harbour.ts";
import { glob } from "../support/files.ts";
import { repository } from "../support/paths.ts";

const read = (file) => readFile(join(repository, file), "utf8");
const page = await read("docs/coldfusion.md");
const source = (await Promise.all((await glob(repository, /\.tsx?$/, "framework")).map(read))).join("\n");

/** The cells of each row, in the tables whose header matches. */
const rowsUnder = (header) =>
  [...page.matchAll(/(?:^\|.*\n)+/gm)]
    .map(([table]) =>
      table
        .trim()
        .split("\n")
        .map((row) =>
          row
            .split("|")
            .slice(1, -1)
            .map((cell) => cell.trim()),
        ),
    )
    .filter(([first]) => header.test(first.join()))
    .flatMap((rows) => rows.slice(2));

const codeIn = (text) => [...text.matchAll(/`([^`]+)`/g)].map(([, code]) => code);
const membersIn = (text) => [...text.matchAll(/(?:^ +|readonly )(\w+)\??: /gm)].map(([, name]) => name);

// Options and events exist only as members of types.
const members = new Set(membersIn(source));
const events = membersIn(
  (await read("framework/application/events/events.ts")) +
    (await read("framework/controller/handler-events.ts")),
).filter((name) => name.startsWith("on"));

describe("the page for people who come from ColdFusion", () => {
  const db = harbour("SQLite");

  /** The test of whether a name exists, for each place that the page names. */
  async function places(): Promise<Record<string, (name: string) => boolean>> {
    const { Ship, registry } = await db.load();
    const isFinder = (name) => {
      const properties = /^find(?:One|All|OrCreate)By(.+)/.exec(name)?.[1];
      return (
        properties !== undefined && propertiesNamed(registry.definition("ship"), properties) !== undefined
      );
    };
    let mapper = {};
    framework.routes(({ resources }) => resources("boats", (inside) => void (mapper = inside)));
    return {
      "Model class": (name) => name in Ship || isFinder(name),
      Record: (name) => name in Ship.new(),
      Callback: (name) => CALLBACK_NAMES.some((known) => known === name),
      "Controller class": (name) => name in framework.Controller,
      Controller: (name) => name in framework.Controller.prototype,
      Mapper: (name) => name in mapper,
      Import: (name) => name in framework,
      Helper: (name) => name in builtInHelpers,
      Event: (name) => events.includes(name),
      Setting: (name) => name in defaultSettings("design", "harbour"),
    };
  }

  async function existsAnywhere() {
    const tests = Object.values(await places());
    return (name) => members.has(name) || tests.some((exists) => exists(name));
  }

  it("lists only kept names that exist where it says", async () => {
    const exists = await places();
    const listed = rowsUnder(/^Where,Names$/).flatMap(([where, names]) =>
      codeIn(names).map((name) => [/[\w ]+/.exec(where)?.[0] ?? "", name]),
    );
    expect(listed.length).toBeGreaterThan(250);
    expect(listed.filter(([where, name]) => !exists[where](name))).toEqual([]);
  });

  it("names only functions, options and settings that exist, in the new forms and the differences", async () => {
    const exists = await existsAnywhere();
    const cells = [
      ...rowsUnder(/^In Wheels,Here,/).map(([, here]) => here),
      ...rowsUnder(/^What happens,/).map(([what]) => what),
    ];
    // Paths, queries, quoted text and error codes are no names.
    const names = codeIn(cells.join("\n"))
      .filter((code) => !/[/?]|^Wheels\./.test(code))
      .flatMap((code) => code.replace(/"[^"]*"/g, "").match(/[a-z]\w*/gi) ?? []);
    const words = "this super await false null undefined ship age draw destroy On".split(" ");
    expect(names.length).toBeGreaterThan(80);
    expect(names.filter((name) => !words.includes(name) && !exists(name))).toEqual([]);
  });

  it("names only error codes that are raised", () => {
    const codes = codeIn(page).filter((code) => code.startsWith("Wheels."));
    expect(codes).not.toEqual([]);
    expect(codes.filter((code) => !source.includes(`"${code}"`))).toEqual([]);
  });
});

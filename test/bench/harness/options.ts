import { Command, InvalidArgumentError, Option } from "commander";
import { DATABASES, type DatabaseName } from "./databases.ts";
import { type PageName, PAGES } from "./pages.ts";
import { type ServerName, SERVERS } from "./builds.ts";

export interface Options {
  mode: "compare" | "soak" | "start" | "scaling" | "check";
  servers: ServerName[];
  pages: PageName[];
  databases: DatabaseName[];
  postgresUrl?: string;
  seconds: number;
  warmUp: number;
  rounds: number;
  minutes: number;
  profile?: PageName;
}

export function readOptions(): Options {
  const pages = Object.keys(PAGES);
  return new Command("npm run bench --")
    .addOption(
      new Option("--mode <mode>", "what to measure")
        .choices(["compare", "soak", "start", "scaling", "check"])
        .default("compare"),
    )
    .addOption(list("--servers <names>", SERVERS))
    .addOption(list("--pages <names>", pages))
    .addOption(list("--databases <names>", DATABASES))
    .addOption(
      new Option("--postgres-url <url>", "a server on which to make a throwaway database").env(
        "TEST_POSTGRES_URL",
      ),
    )
    .option("--seconds <n>", "the length of each timed run", count, 5)
    .option("--warm-up <n>", "the seconds of untimed load on each page first", count, 5)
    .option("--rounds <n>", "the timed runs of each server and page", count, 3)
    .option("--minutes <n>", "the length of a soak", amount, 5)
    .addOption(new Option("--profile <page>", "profile this framework on one page").choices(pages))
    .parse()
    .opts<Options>();
}

function list(flag: string, names: readonly string[]): Option {
  return new Option(flag, "with commas between").default(names, names.join()).argParser((text) => {
    const chosen = text.split(",");
    if (chosen.every((name) => names.includes(name))) return names.filter((name) => chosen.includes(name));
    throw new InvalidArgumentError(`Choose from ${names.join(", ")}.`);
  });
}

function amount(text: string): number {
  if (!/^\d+(\.\d+)?$/.test(text)) throw new InvalidArgumentError("Give a number.");
  return Number(text);
}

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number above zero.");
  return Number(text);
}

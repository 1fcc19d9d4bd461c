import { readFileSync } from "node:fs";

const ranges = /Cpus_allowed_list:\s*(\S+)/.exec(readFileSync("/proc/self/status", "utf8"))?.[1] ?? "";
const cores = ranges.split(/[,-]/);

/** The last and the first of the cores that this process may use. */
export const [serverCore, loadCore] = [cores[cores.length - 1], cores[0]];
if (serverCore === loadCore)
  throw new Error("The benchmark needs two cores: one to serve, and one for the load.");

import { availableParallelism, cpus, totalmem } from "node:os";
import { check } from "./modes/check.ts";
import { compare } from "./modes/compare.ts";
import { profile } from "./modes/profile.ts";
import { scaling } from "./modes/scaling.ts";
import { soak } from "./modes/soak.ts";
import { start } from "./modes/start.ts";
import { readOptions } from "./options.ts";
import { figure } from "./report.ts";

const options = readOptions();
// Only an exit runs the handlers that stop the servers and remove their files.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

console.log(
  `Node ${process.version} on ${availableParallelism()} cores of ${cpus()[0].model}, ` +
    `with ${figure(totalmem() / 2 ** 30)} GB of memory.`,
);
if (options.profile) await profile(options.profile, options);
else await { compare, soak, start, scaling, check }[options.mode](options);

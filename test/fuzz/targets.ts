import { queryTargets } from "./query-targets.ts";
import { requestTargets } from "./request-targets.ts";
import { textTargets } from "./text-targets.ts";

export const targets = [...requestTargets, ...queryTargets, ...textTargets];

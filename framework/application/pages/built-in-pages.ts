import type { Answer } from "../../controller/answer.ts";
import { routeNotFound } from "../../controller/errors.ts";
import type { RequestData } from "../../controller/params/nest.ts";
import type { Visit } from "../../controller/visit.ts";
import type { Runtime } from "../runtime.ts";
import { welcomePage } from "./welcome.tsx";

/** The pages of the reserved controller `wheels`. All but the welcome page are for developers only. */
export async function builtInPage(
  action: string,
  { view, key, name = key }: RequestData,
  visit: Visit,
  { prefix, tools }: Runtime,
): Promise<Answer> {
  if (action === "wheels" && view === undefined) return welcomePage(prefix, tools !== undefined);
  const wanted = action === "wheels" ? view : action;
  const page =
    typeof wanted === "string" && (await tools?.page(wanted, typeof name === "string" ? name : "", visit));
  if (page) return page;
  throw routeNotFound(visit.method, visit.path);
}

import { hyphenate, upperFirst } from "../../support/text/names.ts";
import { checkedName } from "./names.ts";
import { renderFolder } from "./templates.ts";
import type { Plan } from "./write.ts";

/** A plugin's folder. It works in place, and can be zipped or published without changes. */
export function planPlugin(given: string): Plan {
  const name = checkedName("a plugin", given);
  const [Name, folder] = [upperFirst(name), name.toLowerCase()];
  return {
    files: renderFolder("plugin", { Name, folder, hyphenated: hyphenate(name) }),
    notes: [
      `To share it, zip app/plugins/${folder} as ${Name}-0.1.zip, or run \`npm publish\` in that folder.`,
    ],
  };
}

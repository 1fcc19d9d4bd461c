import { expect, it } from "vitest";
import { suggestName } from "../../framework/support/text/nearest-name.ts";

const numbered = (count) => Array.from({ length: count }, (_, index) => `option${index}`);

it("lists a few dozen names whole", () => {
  expect(suggestName("colour", numbered(30)).match(/`\w+`/g)).toHaveLength(30);
});

it("lists the most alike of many names, and counts the rest", () => {
  expect(suggestName("email", [...numbered(99), "workEmailAddress"])).toMatch(
    /^Use one of `workEmailAddress`, .*, or 88 more\.$/,
  );
});

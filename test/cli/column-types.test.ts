import { expect, it } from "vitest";
import { parseColumns } from "../../framework/cli/generate/columns.ts";

it.each([
  ["product:belongs_to", "Write `product:references`."],
  ["product:belongsTo:required", "Write `product:references:required`."],
  ["seenAt:timestamp", "Write `seenAt:datetime`."],
  ["data:jsonb", "Write `data:json`."],
  ["size:int", "Write `size:integer`."],
  ["done:bool", "Write `done:boolean`."],
  ["body:rich_text", "Write `body:text`."],
  ["email:string:uniq", "Did you mean `unique`?"],
  ["email:uniq", "Write `email:string:unique`."],
  ["title:required", "Write `title:string:required`."],
  ["title:string!", "Write `title:string:required`."],
  ["email:string:index", "`.index()`"],
  ["price:decimal{10,2}", "Write `price:decimal`, then set"],
  ["owner:references{polymorphic}", "Write `owner:references`, then set"],
  ["comments:has_many", "hasMany"],
  ["password:digest", "wheels generate auth"],
  ["photo:binary", "table.binary"],
  ["photo:attachment", "saveAs"],
  ["shape:hexagon", "`json`, `references`."],
  ["shape:constructor", "`json`, `references`."],
])("says what to write for %s", async (description, advice) => {
  await expect(parseColumns([description], async () => undefined)).rejects.toMatchObject({
    code: "Wheels.InvalidColumn",
    suggestion: expect.stringContaining(advice),
  });
});

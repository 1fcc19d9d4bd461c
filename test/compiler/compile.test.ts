import { expect, it } from "vitest";
import { compile } from "../../framework/compiler/compile.ts";

it("says where `await` may go, when a file has it at its top level", () => {
  expect(() => compile("export const one = 1;\nawait one;", "app/config/settings.ts")).toThrow(
    expect.objectContaining({
      message: "A file in app/ cannot use `await` at its top level.",
      suggestion: expect.stringContaining("onApplicationStart"),
      stack: expect.stringContaining("app/config/settings.ts:2:1"),
    }),
  );
});

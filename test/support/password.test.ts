import { expect, it } from "vitest";
import { hashPassword, verifyPassword } from "../../framework/index.ts";

it("salts each hash, and verifies the password however its letters are composed", async () => {
  const [first, second] = await Promise.all([hashPassword("caf\u00e9"), hashPassword("caf\u00e9")]);
  expect(first).not.toBe(second);
  expect(await Promise.all([verifyPassword("cafe\u0301", first), verifyPassword("cafe", first)])).toEqual([
    true,
    false,
  ]);
});

it.each([null, "", "plain", "$scrypt$ln=15,r=8,p=3$c2FsdA$"])("matches nothing against %j", async (hash) => {
  expect(await verifyPassword("", hash)).toBe(false);
});

it("answers 400 to a password that is not text", async () => {
  await expect(hashPassword(["a"] as never)).rejects.toMatchObject({ status: 400 });
});

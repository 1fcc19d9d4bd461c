import { expect, test } from "vitest";
import { CookieSealer } from "../../framework/support/crypto/cookie-sealer.ts";

const sealer = new CookieSealer("flash", ["secret"]);

test("a sealed value is safe in a cookie, shows nothing, and differs each time", () => {
  const value = sealer.seal("plain; text 😀");
  expect(value).toMatch(/^v1\.[\w-]+$/);
  expect(Buffer.from(value.slice(3), "base64url").includes("plain")).toBe(false);
  expect(sealer.seal("plain; text 😀")).not.toBe(value);
  expect(sealer.unseal(value)).toBe("plain; text 😀");
});

test("a value with any character changed, added or cut does not open", () => {
  const value = sealer.seal("x");
  for (let at = 0; at < value.length; at++) {
    const [before, after] = [value.slice(0, at), value.slice(at + 1)];
    const changed = before + (value[at] === "A" ? "B" : "A") + after;
    for (const forged of [changed, before, `${before}!${value.slice(at)}`])
      expect(sealer.unseal(forged)).toBeUndefined();
  }
});

test("a value does not open as another cookie, or with another secret", () => {
  const value = sealer.seal("x");
  expect(new CookieSealer("session", ["secret"]).unseal(value)).toBeUndefined();
  expect(new CookieSealer("flash", ["other"]).unseal(value)).toBeUndefined();
});

test("the first secret seals and all of them open", () => {
  const rotated = new CookieSealer("flash", ["new", "secret"]);
  expect(rotated.unseal(sealer.seal("old"))).toBe("old");
  expect(new CookieSealer("flash", ["new"]).unseal(rotated.seal("x"))).toBe("x");
});

test("a cookie that a browser would drop is an error that names the remedy", () => {
  expect(`flash=${sealer.seal("x".repeat(3037))}`).toHaveLength(4096);
  expect(() => sealer.seal("x".repeat(3038))).toThrow(
    expect.objectContaining({
      code: "Wheels.CookieTooLarge",
      suggestion: expect.stringContaining("sessionStorage"),
    }),
  );
});

test("an empty secret is no secret", () => {
  expect(() => new CookieSealer("flash", [""])).toThrow(
    expect.objectContaining({ code: "Wheels.SecretMissing" }),
  );
});

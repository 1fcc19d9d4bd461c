import { expect } from "vitest";
import { parseJson } from "../../framework/controller/params/json.ts";
import { defaultRequestLimits as limits } from "../../framework/controller/params/limits.ts";
import { parseUrlEncoded } from "../../framework/controller/params/url-encoded.ts";
import { deobfuscateParam, obfuscatorFor, obfuscateParam } from "../../framework/routing/obfuscation.ts";
import { RequestUrl } from "../../framework/routing/request-url.ts";
import { site } from "../routing/site.ts";
import { pieces, type Target } from "./target.ts";

/** Params hold only values, lists and objects that inherit nothing and name no prototype. */
function expectInert(value) {
  if (typeof value !== "object" || value === null) return;
  if (!Array.isArray(value)) expect(Object.getPrototypeOf(value)).toBeNull();
  for (const [name, member] of Object.entries(value)) {
    expect(name).not.toMatch(/^(__proto__|constructor|prototype)$/);
    expectInert(member);
  }
}

const { router } = site((map) => {
  map.resources("boats", { nested: (boats) => boats.resources("sails") });
  map.namespace("admin", (admin) => admin.wildcard());
  map.get({ pattern: "docs/*[rest].[format]", to: "docs#show" });
  map.get({ pattern: "years/[year]", to: "years#show", constraints: { year: /\d+/ } });
});
const settings = { URLRewriting: "On", obfuscateUrls: true } as const;
const { obfuscate, deobfuscate } = obfuscatorFor(settings);

const FIELD_PIECES = pieces(
  "a¦b¦=¦&¦[¦]¦[]¦[0]¦[1]¦[a]¦][¦%¦%5B¦%C3%A9¦%FF¦+¦($checkbox)¦($year)¦($hour)¦($ampm)¦(¦)",
);

export const requestTargets: Target[] = [
  {
    name: "forms",
    pieces: [...FIELD_PIECES, "[__proto__]", "[constructor]", "&_charset_=", "sjis&", "utf-16&"],
    read: (text) => parseUrlEncoded(text, limits),
    check: expectInert,
  },
  {
    name: "form values",
    pieces: pieces("%¦%2¦%25¦%C3¦%A9¦%c3%a9¦%EF%BB%BF¦+¦=¦%2B¦%g0¦%-1"),
    read: (text) => parseUrlEncoded(`v=${text.replace(/[^ -%'-~]/g, "")}`, limits).v,
    check: (value, text) =>
      expect(value).toBe(new URLSearchParams(`v=${text.replace(/[^ -%'-~]/g, "")}`).get("v")),
  },
  {
    name: "JSON",
    pieces: pieces(
      '{¦}¦[¦]¦,¦:¦"a"¦{"a":¦{"__proto__":1}¦{"constructor":{}}¦[1]¦"\\""¦null¦-¦1¦.¦e¦12345678901234567890',
    ),
    read: (text) => parseJson(Buffer.from(text), limits),
    check: expectInert,
  },
  {
    name: "JSON text",
    pieces: pieces('\\"¦\\\\¦12345678901234567890¦","¦",1234567890123456789,"¦-¦\\u0000'),
    read: (text) => parseJson(Buffer.from(`["${text}",12345678901234567891]`), limits)._json,
    check: (list) => expect(list.at(-1)).toBe("12345678901234567891"),
  },
  {
    name: "routes",
    pieces: pieces(
      "/¦/boats¦/sails¦/admin¦/docs¦/years¦/new¦/index.cfm¦?¦&¦controller=¦&action=¦&key=¦.¦..¦.json¦~¦-¦--¦%¦%2F¦%2e¦a01b1",
    ),
    read(text) {
      const query = parseUrlEncoded(text.split("?")[1] ?? "", limits);
      return new RequestUrl(`/${text}`, query, settings).match(router, "GET");
    },
    check: (match) =>
      match && expect(`${match.controller} ${match.action}`).toMatch(/^[\w-]+(\/[\w-]+)* [\w-]+$/),
  },
  {
    name: "obfuscation",
    pieces: pieces("1¦7¦9¦42¦e¦f¦F¦~¦9e221¦a01b1¦A01B1¦-¦."),
    read: (text) => [deobfuscate(obfuscate(text)), deobfuscateParam(text)],
    check([back, number], text) {
      expect(back).toBe(text);
      if (number !== text) expect(obfuscateParam(number)).toBe(text.toLowerCase());
    },
  },
];

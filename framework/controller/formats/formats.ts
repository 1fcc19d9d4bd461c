import Negotiator from "negotiator";
import { formatNotProvided } from "../errors.ts";
import { toCsv } from "./csv.ts";
import { toJson } from "./plain-data.ts";
import { toXml } from "./xml.ts";

const MEDIA_TYPES = {
  html: ["text/html"],
  json: ["application/json"],
  xml: ["application/xml", "text/xml"],
  csv: ["text/csv"],
  pdf: ["application/pdf"],
  xls: ["application/vnd.ms-excel"],
} as const;

/** A response format for `renderWith`. */
export type Format = keyof typeof MEDIA_TYPES;

/** The formats that have a built-in serializer. */
export const ENCODERS: { readonly [Name in Format]?: (data: unknown) => string } = {
  json: toJson,
  xml: toXml,
  csv: toCsv,
};

export function contentTypeOf(format: Format): string {
  const [type] = MEDIA_TYPES[format];
  return format === "pdf" || format === "xls" ? type : `${type}; charset=utf-8`;
}

/** Picks the format that the request names, or else the best match for its Accept header, or else the first. */
export function chooseFormat(
  provided: readonly Format[],
  named: unknown,
  accept: string | undefined,
): Format {
  if (typeof named === "string" && named !== "") {
    const format = provided.find((candidate) => candidate === named.toLowerCase());
    if (format === undefined) throw formatNotProvided(named, provided);
    return format;
  }
  const typesOf = (format: Format): readonly string[] => MEDIA_TYPES[format];
  const best = new Negotiator({ headers: { accept } }).mediaType(provided.flatMap(typesOf)) ?? "";
  return provided.find((format) => typesOf(format).includes(best)) ?? provided[0] ?? "html";
}

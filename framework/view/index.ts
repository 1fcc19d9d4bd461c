export { layout, partial, type Template, view } from "./define.ts";
export type { Helpers } from "./helpers.ts";
export { createElement } from "./jsx-runtime.ts";
export { raw } from "./raw.ts";
export type { Responded, SharedFields, Templates, Views } from "./registry.ts";
export type { Params } from "./request.ts";
export * from "./text/functions.ts";
export type { FieldWrapperProps } from "./forms/labelled.ts";
export type { PageWrapperProps } from "./links/pagination-links.ts";

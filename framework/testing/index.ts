export type { Fields } from "./form.ts";
export type { Page } from "./page.ts";
export { type SentMail, type TestApp, testApp } from "./test-app.ts";
export type { RequestOptions, Visitor, VisitorOptions } from "./visitor.ts";

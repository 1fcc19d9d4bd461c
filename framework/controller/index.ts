export type { ControllerName } from "../routing/registry.ts";
export type { Param } from "../support/request-data.ts";
export { Controller } from "./controller.ts";
export { UploadedFile } from "./params/uploaded-file.ts";
export type { Session } from "./session.ts";

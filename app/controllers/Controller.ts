import { Controller as WheelsController, type ControllerName } from "ts-wheels";

/** What all controllers share: filters, methods, and fields for the layout. */
export abstract class Controller<Name extends ControllerName> extends WheelsController<Name> {}

import { Model as WheelsModel } from "ts-wheels";

/** What all models share. */
export abstract class Model extends WheelsModel {}

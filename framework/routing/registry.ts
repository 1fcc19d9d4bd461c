/**
 * The application's controllers by name (`users`, `priceList`, `admin/users`). `wheels types` fills it in.
 * Each entry has `actions`, a union of action names, including pages that have a view but no method.
 */
export interface Controllers {}

/**
 * The application's named routes. `wheels types` fills it in.
 * Each entry has `required` and `optional`, unions of the route's variable names.
 */
export interface Routes {}

/** The name of one of the application's controllers. */
export type ControllerName = Extract<keyof Controllers, string>;

/** The name of one of a controller's actions. */
export type ActionName<Name> = Name extends keyof Controllers
  ? Controllers[Name] extends { actions: infer Action extends string }
    ? Action
    : never
  : never;

/** The name of one of the application's routes. */
export type RouteName = Extract<keyof Routes, string>;

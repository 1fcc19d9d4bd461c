/** A controller file with these members. `more` is put before the class. */
export function controller(className, members = "", more = "") {
  const name = className.replace(/(^|\/)([A-Z])(?=[^/]*$)/, (_, slash, first) => slash + first.toLowerCase());
  const source = `import * as wheels from "ts-wheels";
import { Controller } from "ts-wheels";
${more}
export class ${className.split("/").at(-1)} extends Controller<"${name}"> {
${members}
}`;
  return { [`app/controllers/${className}.ts`]: source };
}

const template = (path, definer, owner, markup) => ({
  [`app/views/${path}.tsx`]: `import { ${definer} } from "ts-wheels";
export default ${definer}(${owner}(props, h) => <>${markup}</>);`,
});

/** A page whose markup can use `props` and the helpers `h`. */
export const page = (path, markup) => template(path, "view", `"${path}", `, markup);
export const layoutFile = (path, markup) => template(path, "layout", "", markup);
export const partialFile = (path, markup) => template(path, "partial", "", markup);

/** app/config/settings.ts, with a `set` for each object. */
export const settingsFile = (...calls) => ({
  "app/config/settings.ts": `import { set } from "ts-wheels";\n${calls.map((values) => `set(${JSON.stringify(values)});`).join("\n")}`,
});

/** app/config/routes.ts, whose body can use the mapper `map`. */
export const routesFile = (body) => ({
  "app/config/routes.ts": `import { routes } from "ts-wheels";\nexport default routes((map) => { ${body} });`,
});

/** A file in app/events. */
export const eventFile = (name, handler, more = "") => ({
  [`app/events/${name}.tsx`]: `import { event } from "ts-wheels";\n${more}\nexport default event("${name}", ${handler});`,
});

/** A migration whose `up` has this body, which can use `db`. */
export const migration = (name, body) => ({
  [`app/db/migrations/${name}.ts`]: `import type { Knex } from "knex";
export async function up(db: Knex) { ${body} }
export async function down() {}`,
});

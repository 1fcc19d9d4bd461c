/** The files of an application with a chain of models, each with a controller and three views. */
export function largeApplication(count: number): Record<string, string> {
  const files: Record<string, string> = {
    "app/db/migrations/20260101000000_create_all.ts": migration(count),
  };
  for (let index = 0; index < count; index++) {
    const [name, folder] = [`Part${index}Item`, `part${index}items`];
    const [parent, child] = [(index + count - 1) % count, (index + 1) % count].map(
      (each) => `part${each}Item`,
    );
    files[`app/models/${name}.ts`] = model(name, parent, child);
    files[`app/controllers/Part${index}items.ts`] = controller(name, folder, parent);
    files[`app/views/${folder}/index.tsx`] = listView(folder, parent);
    files[`app/views/${folder}/add.tsx`] = formView(`${folder}/add`, 'action="create"');
    files[`app/views/${folder}/edit.tsx`] = formView(`${folder}/edit`, 'action="update" key={item}');
  }
  return files;
}

const migration = (count: number) => `import type { Knex } from "knex";
export async function up(db: Knex) {
  for (let index = 0; index < ${count}; index++) {
    await db.schema.createTable(\`part\${index}items\`, (table) => {
      table.increments("id");
      table.integer(\`part\${(index + ${count - 1}) % ${count}}ItemId\`);
      table.string("name", 100).notNullable();
      table.string(\`code\${index}\`, 20);
      table.text("notes");
      table.decimal("price", 10, 2);
      table.boolean("isActive").notNullable().defaultTo(true);
      table.datetime("createdAt").notNullable();
      table.datetime("updatedAt").notNullable();
    });
  }
}
export async function down() {}
`;

const model = (name: string, parent: string, child: string) => `import { Model } from "ts-wheels";
export class ${name} extends Model {
  static override init() {
    this.belongsTo("${parent}");
    this.hasMany("${child}s");
    this.accessibleProperties("name", "notes", "price", "isActive");
    this.validatesUniquenessOf("name");
  }
}
`;

const controller = (name: string, folder: string, parent: string) => `import { Controller } from "ts-wheels";
import { ${name} } from "../models/${name}";
export class P${folder.slice(1)} extends Controller<"${folder}"> {
  async index() {
    return { items: await ${name}.findAll({ where: { isActive: true }, include: "${parent}", order: "name" }) };
  }
  add() {
    return { item: ${name}.new() };
  }
  async create() {
    const item = await ${name}.create(this.params.item);
    if (item.hasErrors()) return this.renderPage({ action: "add", status: 422 }, { item });
    return this.redirectTo({ action: "index" });
  }
  async edit() {
    return { item: await ${name}.findByKeyOrFail(this.params.key) };
  }
  async update() {
    const item = await ${name}.findByKeyOrFail(this.params.key);
    if (!(await item.update(this.params.item))) return this.renderPage({ action: "edit", status: 422 }, { item });
    return this.redirectTo({ action: "edit", key: item });
  }
}
`;

const listView = (folder: string, parent: string) => `import { view } from "ts-wheels";
export default view("${folder}/index", ({ items }, { LinkTo }) => (
  <table>
    {items.map((item) => (
      <tr>
        <td>{item.name}</td>
        <td>{item.${parent}?.name}</td>
        <td><LinkTo action="edit" key={item}>Edit</LinkTo></td>
      </tr>
    ))}
  </table>
));
`;

const formView = (path: string, target: string) => `import { view } from "ts-wheels";
export default view("${path}", ({ item }, { CheckBox, Errors, LinkTo, StartFormTag, SubmitTag, TextArea, TextField }) => (
  <StartFormTag ${target}>
    <h1>{item.name}</h1>
    <Errors objectName="item" />
    <TextField objectName="item" property="name" />
    <TextArea objectName="item" property="notes" />
    <CheckBox objectName="item" property="isActive" />
    <SubmitTag />
    <LinkTo action="index">Back</LinkTo>
  </StartFormTag>
));
`;

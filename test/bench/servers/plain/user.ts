import { Model } from "objection";

const text = { type: "string", minLength: 1, maxLength: 100 };

export class User extends Model {
  declare id: number;
  declare name: string;
  declare email: string;
  declare city: string;

  static override tableName = "users";

  static override jsonSchema = {
    type: "object",
    required: ["name", "email", "city"],
    properties: { name: text, email: { ...text, format: "email" }, city: text },
  };
}

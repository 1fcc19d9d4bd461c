import { hashPassword } from "ts-wheels";
import { Model } from "./Model";

export class User extends Model {
  /** What was typed in the form. Only its hash is stored. */
  declare password?: string;

  static override init() {
    this.accessibleProperties("name", "email", "password");
    this.hiddenProperties("password", "passwordHash");
    this.validatesFormatOf("email", { type: "email" });
    this.validatesUniquenessOf("email");
    this.validatesPresenceOf("password", { when: "onCreate" });
    this.on("beforeSave", async (user) => {
      if (user.password) user.passwordHash = await hashPassword(user.password);
    });
  }
}

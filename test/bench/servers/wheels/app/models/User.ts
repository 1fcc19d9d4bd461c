import { Model } from "ts-wheels";

// The columns supply the other rules: all three are required, and have a greatest length.
export class User extends Model {
  static override init() {
    this.accessibleProperties("name", "email", "city");
    this.validatesFormatOf("email", { type: "email" });
  }
}

import { Controller } from "ts-wheels";
import { User } from "../models/User";

export class Users extends Controller<"users"> {
  async index() {
    return { users: await User.findAll({ order: "id", maxRows: 50 }) };
  }

  async edit() {
    return { user: await User.findByKeyOrFail(this.params.key) };
  }

  async create() {
    const user = await User.create(this.params.user);
    if (user.hasErrors()) return this.renderText("Invalid", { status: 422 });
    return this.redirectTo({ controller: "users" });
  }

  // The pages link to these two.
  show() {}

  update() {}
}

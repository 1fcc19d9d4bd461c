import { User } from "../models/User";
import { Controller } from "./Controller";

export class Users extends Controller<"users"> {
  async index() {
    return { users: await User.findAll({ order: "name" }) };
  }

  add() {
    return { user: User.new() };
  }

  async create() {
    const user = await User.create(this.params.user);
    if (user.hasErrors()) return this.renderPage({ action: "add", status: 422 }, { user });
    this.flashInsert({ success: `${user.name} was added.` });
    return this.redirectTo({ action: "index" });
  }

  async edit() {
    return { user: await User.findByKeyOrFail(this.params.key) };
  }

  async update() {
    const user = await User.findByKeyOrFail(this.params.key ?? this.param("user[id]"));
    if (!(await user.update(this.params.user)))
      return this.renderPage({ action: "edit", status: 422 }, { user });
    this.flashInsert({ success: `${user.name} was updated.` });
    return this.redirectTo({ action: "edit", key: user });
  }

  async delete() {
    const user = await User.findByKeyOrFail(this.params.key);
    await user.delete();
    this.flashInsert({ success: `${user.name} was deleted.` });
    return this.redirectTo({ action: "index" });
  }
}

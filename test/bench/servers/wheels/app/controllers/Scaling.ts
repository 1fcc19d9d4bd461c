import { Controller } from "ts-wheels";
import { User } from "../models/User";

export class Scaling extends Controller<"scaling"> {
  async rows() {
    const users = await User.findAll({ order: "id", maxRows: Number(this.params.key) });
    return this.renderPage({ controller: "users", action: "index" }, { users });
  }

  fields() {
    return this.renderText(String(Object.keys(this.params.answers ?? {}).length));
  }
}

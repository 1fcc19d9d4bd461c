import type { HttpContext } from "@adonisjs/core/http";
import User from "../models/user.js";
import { userValidator } from "../validators/user.js";

export default class UsersController {
  async index({ view }: HttpContext) {
    return view.render("pages/users/index", { users: await User.query().orderBy("id").limit(50) });
  }

  async edit({ params, view }: HttpContext) {
    return view.render("pages/users/edit", { user: await User.findOrFail(params.id) });
  }

  async store({ request, response }: HttpContext) {
    const { user } = await request.validateUsing(userValidator);
    await User.create(user);
    response.redirect().status(303).toPath("/users");
  }

  // The pages link to these two.
  show() {}

  update() {}
}

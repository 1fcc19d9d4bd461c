import type { HttpContext } from "@adonisjs/core/http";

export default class SayController {
  hello({ view }: HttpContext) {
    return view.render("pages/hello", { name: "World" });
  }
}

import { Controller } from "ts-wheels";

export class Say extends Controller<"say"> {
  hello() {
    return { name: "World" };
  }
}

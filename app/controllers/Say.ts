import { Controller } from "./Controller";

export class Say extends Controller<"say"> {
  hello() {
    return { time: new Date() };
  }

  goodbye() {}
}

import { ExceptionHandler } from "@adonisjs/core/http";

export default class HttpExceptionHandler extends ExceptionHandler {
  protected override debug = false;
}

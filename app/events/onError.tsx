import { event } from "ts-wheels";
import Notice from "../views/_notice";

export default event("onError", () => (
  <Notice title="Error!">Something went wrong on our side. Please try again later.</Notice>
));

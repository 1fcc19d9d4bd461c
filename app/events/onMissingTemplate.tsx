import { event } from "ts-wheels";
import Notice from "../views/_notice";

export default event("onMissingTemplate", () => (
  <Notice title="File Not Found!">There is no page at this address.</Notice>
));

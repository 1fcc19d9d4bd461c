import { event } from "ts-wheels";
import Notice from "../views/_notice";

export default event("onMaintenance", () => (
  <Notice title="Maintenance!">We are working on the site, and will be back shortly.</Notice>
));

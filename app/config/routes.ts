import { routes } from "ts-wheels";

// The first route that fits wins. After these come /[controller]/[action]/[key] and its shorter forms.
export default routes(({ addRoute }) => {
  addRoute({ name: "home", pattern: "", controller: "wheels", action: "wheels" });
});

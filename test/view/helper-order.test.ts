import { expect, test } from "vitest";
import { appWith } from "../support/app.ts";
import { controller } from "../support/sources.ts";

const files = {
  ...controller("Say", "index() {}"),
  "app/plugins/themed/index.tsx": `
    import { createContext } from "preact";
    import { useContext } from "preact/hooks";
    import { plugin } from "ts-wheels";
    export const Theme = createContext("none");
    export default plugin({ name: "Themed", mixin: { view: { SubmitTag: () => useContext(Theme) } } });`,
  "app/views/say/index.tsx": `
    import { raw, view } from "ts-wheels";
    import { Theme } from "../../plugins/themed/index";
    export default view("say/index", (_, { ContentFor, IncludeContent, SubmitTag }) => {
      const Add = ({ text }) => <ContentFor name="notes">{text}</ContentFor>;
      return (
        <Theme.Provider value="dark">
          <IncludeContent name="notes" />{raw("<hr>")}
          <Add text="<a>" />
          <p><IncludeContent name="notes" /></p>
          <Add text="b" />
          <svg><IncludeContent name="notes" /></svg>
          <SubmitTag />
        </Theme.Provider>
      );
    });`,
};

test("helpers run in the order of the page, between other components, and a plugin's have hooks", async () => {
  const app = await appWith(files);
  expect((await app.get("/say")).body).toBe("<hr><p>&lt;a></p><svg>&lt;a>\nb</svg>dark");
});

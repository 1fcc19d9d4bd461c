import { view } from "ts-wheels";

export default view("say/goodbye", (_, { LinkTo }) => (
  <>
    <h1>Goodbye World!</h1>
    <p>
      Time to say <LinkTo action="hello">hello</LinkTo>?
    </p>
  </>
));

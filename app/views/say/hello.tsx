import { view } from "ts-wheels";

export default view("say/hello", ({ time }, { LinkTo }) => (
  <>
    <h1>Hello World!</h1>
    <p>Current time: {time.toUTCString()}</p>
    <p>
      Time to say <LinkTo action="goodbye">goodbye</LinkTo>?
    </p>
  </>
));

import { view } from "ts-wheels";

export default view("say/hello", ({ name }) => <h1>Hello {name}!</h1>);

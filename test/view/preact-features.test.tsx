import { Component, createContext, options } from "preact";
import { useContext, useId, useState } from "preact/hooks";
import { renderToString } from "preact-render-to-string";
import { expect, onTestFinished, test } from "vitest";
import { render } from "./rendering.ts";

const Theme = createContext("light");

function Hooked() {
  const [count, setCount] = useState(0);
  if (count === 0) setCount(1);
  return (
    <p id={useId()}>
      {useContext(Theme)} {count}
    </p>
  );
}

class Themed extends Component {
  static override contextType = Theme;
  static override getDerivedStateFromProps = () => ({ word: "derived" });
  readonly #mark = "!";

  render(_, { word }) {
    return [this.context, word, this.#mark];
  }
}

class Boundary extends Component {
  static override getDerivedStateFromError = () => ({ failed: true });

  override componentDidCatch() {
    this.setState({ failed: true });
  }

  render({ children }, { failed }) {
    return failed ? <b>Failed</b> : children;
  }
}

function Broken(): never {
  throw new Error("Broken");
}

test("hooks, contexts and classes give what Preact's renderer gives", () => {
  const markup = () => (
    <div>
      <Hooked />
      <Theme value="dark">
        <Hooked />
        <Themed />
      </Theme>
    </div>
  );
  expect(render(markup)).toBe(renderToString(markup()));
  expect(render(markup)).toContain("dark 1</p>darkderived!");
});

test("an error boundary catches what a component inside it throws", () => {
  Reflect.set(options, "errorBoundaries", true);
  onTestFinished(() => void Reflect.deleteProperty(options, "errorBoundaries"));
  const markup = () => (
    <Boundary>
      <p>
        <Broken />
      </p>
    </Boundary>
  );
  expect(render(markup)).toBe("<b>Failed</b>");
});

// Last, since loading preact/compat changes how every later node is made.
test("preact/compat's components give what Preact's renderer gives", async () => {
  const { forwardRef, memo, Suspense } = await import("preact/compat");
  const Box = memo(forwardRef(() => <p className="box" style={{ width: 10 }} />));
  const markup = () => (
    <Suspense fallback="…">
      <Box />
      <select value="b">
        <option value="a">A</option>
        <option value="b">B</option>
      </select>
    </Suspense>
  );
  expect(render(markup)).toBe(renderToString(markup()));
  expect(render(markup)).toContain("width:10px");
});

import type { Answer } from "../../controller/answer.ts";
import { WheelsError } from "../../support/error.ts";
import type { Project } from "../project.ts";
import { locateError } from "./error-location.ts";
import { framedPage, Prose } from "./frame.tsx";

/** An error as its developer needs it: what happened, what to do, and where. */
export function errorDetailsPage(error: Error, status: number, project: Project, prefix: string): Answer {
  const title = error instanceof WheelsError ? error.code : error.name;
  const location = locateError(error, project);
  return framedPage(
    { title, prefix, status },
    <>
      <p class="label">Error {status}</p>
      <h1>{title}</h1>
      <p class="lead">
        <Prose text={error.message} />
      </p>
      {error instanceof WheelsError && (
        <>
          <h2>Suggested action</h2>
          <p>
            <Prose text={error.suggestion} />
          </p>
        </>
      )}
      {location && (
        <>
          <h2>Error location</h2>
          <p>
            Line {location.line} of <code>{location.file}</code>
          </p>
          <pre>
            {location.context.map(({ number, text }) => (
              <span class={number === location.line ? "line culprit" : "line"} data-number={number}>
                {text}
              </span>
            ))}
          </pre>
        </>
      )}
      <details>
        <summary>Stack trace</summary>
        <pre>
          <span class="line">{error.stack}</span>
        </pre>
      </details>
    </>,
  );
}

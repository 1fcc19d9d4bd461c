import type { HttpResponse } from "../controller/responses/http-response.ts";
import { messageOf, WheelsError } from "../support/error.ts";
import type { Project } from "../application/loading/project.ts";
import { firstAppFrame, linesAround, type SourceLocation } from "../application/pages/error-location.ts";
import { framedPage, Prose } from "../application/pages/frame.tsx";
import type { AppInstance } from "../application/app-instance.ts";
import { hintsFor } from "./error-hints.ts";

/** The detailed error page for developers: what happened, what to do, and where. */
export async function errorDetailsPage(
  error: Error,
  status: number,
  instance: AppInstance,
): Promise<HttpResponse> {
  const { loadedCode, prefix } = instance;
  const { project } = loadedCode;
  // Hints query the database. After a 503 it may be down, and another query would only double the wait.
  const hints = status === 500 ? await hintsFor(error, instance) : [];
  const suggestions = error instanceof WheelsError ? [...hints, error.suggestion] : hints;
  const title = error instanceof WheelsError ? error.code : error.name;
  const location = firstAppFrame(error.stack, project);
  return framedPage(
    { title, prefix, status },
    <>
      <p class="label">Error {status}</p>
      <h1>{title}</h1>
      <p class="lead">
        <Prose text={error.message} />
      </p>
      {suggestions.length > 0 && <h2>Suggested action</h2>}
      {suggestions.map((text) => (
        <p>
          <Prose text={text} />
        </p>
      ))}
      {location && <Location location={location} project={project} />}
      {error.cause !== undefined && (
        <>
          <h2>Caused by</h2>
          <p>{messageOf(error.cause)}</p>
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

function Location({ location, project }: { readonly location: SourceLocation; readonly project: Project }) {
  const lines = linesAround(location, project);
  return (
    <>
      <h2>Error location</h2>
      <p>
        Line {location.line} of <code>{location.file}</code>
      </p>
      {lines.length > 0 && (
        <pre>
          {lines.map(({ number, text }) => (
            <span class={number === location.line ? "line culprit" : "line"} data-number={number}>
              {text}
            </span>
          ))}
        </pre>
      )}
    </>
  );
}

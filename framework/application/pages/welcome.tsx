import type { HttpResponse } from "../../controller/responses/http-response.ts";
import { version } from "../../support/packages/version.ts";
import { framedPage } from "./frame.tsx";

/** The manual is served only to developers, so elsewhere there is nothing to link to. */
export function welcomePage(prefix: string, hasManual: boolean): HttpResponse {
  return framedPage(
    { title: "Welcome to Wheels", prefix },
    <>
      <p class="label">Wheels for TypeScript {version}</p>
      <h1>Congratulations!</h1>
      <p class="lead">
        Your application is running. Point the <code>home</code> route in <code>app/config/routes.ts</code> at
        a page of your own to replace this one.
      </p>
      <h2>Now What?</h2>
      <ul class="cards">
        {hasManual && (
          <>
            <li>
              <a href={`${prefix}/wheels/docs/tutorial`}>Follow the tutorial</a>
              From a first page to a form that saves to the database.
            </li>
            <li>
              <a href={`${prefix}/wheels/docs`}>Read the documentation</a>
              Models, controllers, views and settings, one topic a page.
            </li>
          </>
        )}
        <li>
          <a href="https://wheels.dev">Meet the community</a>
          The original Wheels, whose conventions this framework follows.
        </li>
      </ul>
    </>,
  );
}

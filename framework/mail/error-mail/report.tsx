import { renderToString } from "preact-render-to-string";
import { parseUrlEncoded } from "../../controller/params/url-encoded.ts";
import type { RequestContext } from "../../controller/request-context.ts";
import { WheelsError } from "../../support/error.ts";
import { firstAppFrame } from "../../application/pages/error-location.ts";
import type { AppInstance } from "../../application/app-instance.ts";
import { FILTERED, type Row, SecretsFilter } from "../../application/secrets-filter.ts";

/** The HTML of an error mail. It includes no source code, where secrets could not be filtered by name. */
export function errorReport(
  error: Error,
  requestContext: RequestContext,
  { settings, loadedCode }: AppInstance,
  withheld: number,
): string {
  const { request } = requestContext;
  const cookies = request.server.parseCookie(request.headers.cookie ?? "");
  const data = {
    Params: requestContext.params ?? attempt(() => parseUrlEncoded(requestContext.queryString, settings)),
    Session: attempt(() => ({ ...requestContext.session })),
    Headers: { ...request.headers },
  };
  const filter = new SecretsFilter();
  filter.learnFrom(settings, loadedCode.project.variables);
  filter.learnNamed(data);
  filter.learn([
    request.headers.authorization?.split(" ").at(-1) ?? "",
    cookies[settings.sessionCookieName] ?? "",
  ]);

  const location = firstAppFrame(error.stack, loadedCode.project);
  const summary = {
    Application: `${settings.applicationName} (${settings.environment})`,
    Location: location && `${location.file}:${location.line}`,
    URL: `${requestContext.method} ${request.protocol}://${request.host}${request.url}`,
    "IP address": request.ip,
    Time: new Date().toISOString(),
    "Request id": request.id,
  };
  return renderToString(
    <html lang="en">
      <body style="font: 15px/1.5 system-ui, sans-serif">
        <h1>{error instanceof WheelsError ? error.code : error.name}</h1>
        <p>{filter.text(error.message)}</p>
        {error instanceof WheelsError && <p>{filter.text(error.suggestion)}</p>}
        {withheld > 0 && <p>Errors since the last mail that were only logged: {withheld}.</p>}
        <Table title="Request" rows={filter.rows(summary)} />
        <h2>Stack trace</h2>
        <pre>{filter.text(error.stack ?? "")}</pre>
        {Object.entries(data).map(([title, values]) => (
          <Table title={title} rows={filter.rows(values)} />
        ))}
        <Table title="Cookies" rows={Object.keys(cookies).map((name) => [name, FILTERED])} />
      </body>
    </html>,
  );
}

/** Ignores a failure, since reading this value may be what caused the reported error. */
function attempt(read: () => object): object {
  try {
    return read();
  } catch {
    return {};
  }
}

function Table({ title, rows }: { readonly title: string; readonly rows: readonly Row[] }) {
  if (rows.length === 0) return null;
  return (
    <>
      <h2>{title}</h2>
      <table>
        {rows.map(([name, value]) => (
          <tr>
            <th style="padding-right: 1em; text-align: left; vertical-align: top">{name}</th>
            <td>{value}</td>
          </tr>
        ))}
      </table>
    </>
  );
}

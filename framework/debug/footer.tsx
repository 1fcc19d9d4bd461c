import type { ComponentChildren } from "preact";
import type { RequestContext } from "../controller/request-context.ts";
import { ENVIRONMENTS, isForDevelopers } from "../support/environments.ts";
import { version } from "../support/packages/version.ts";
import { Prose } from "../application/pages/frame.tsx";
import { ReloadForm } from "../application/pages/reload-controls.tsx";
import type { AppInstance } from "../application/app-instance.ts";
import type { Panel } from "../application/provider.ts";
import { SecretsFilter } from "../application/secrets-filter.ts";
import { milliseconds, Queries } from "./footer-queries.tsx";
import { footerStyles } from "./footer-styles.ts";
import { PLUGIN_PAGES } from "./plugin-page.tsx";
import type { Trace } from "./trace.ts";

interface FooterProps {
  readonly requestContext: RequestContext;
  readonly instance: AppInstance;
  readonly trace: Trace;
  /** The warnings about repeated queries. */
  readonly repeats: readonly string[];
  /** The features' pages, by name. */
  readonly panels: ReadonlyMap<string, Panel>;
}

/**
 * The debug footer: details of the application and this request. No inline style or script,
 * which a CSP blocks.
 */
export function Footer({ requestContext, instance, trace, repeats, panels }: FooterProps) {
  const { prefix, loadedCode } = instance;
  const warnings = [...loadedCode.plugins.warnings, ...repeats];
  return (
    <aside id="wheels-debug-area" aria-label="Wheels debug information">
      <link rel="stylesheet" href={`${prefix}${footerStyles.path}?v=${footerStyles.hash}`} />
      <div class="wheels-bar">
        <strong>Wheels</strong>
        <a href={`${prefix}/wheels/routes`}>Routes</a>
        {[...panels].map(([name, { title }]) => (
          <a href={`${prefix}/wheels/${name}`}>{title}</a>
        ))}
        <a href={`${prefix}/wheels/docs`}>Documentation</a>
      </div>
      {warnings.length > 0 && (
        <Rows
          class="wheels-warnings"
          rows={{
            Warnings: warnings.map((text) => (
              <div>
                <Prose text={text} />
              </div>
            )),
          }}
        />
      )}
      <div class="wheels-columns">
        <Rows rows={applicationRows(requestContext, instance)} />
        <Rows rows={requestRows(requestContext, trace)} />
      </div>
      <Queries queries={trace.queries} />
    </aside>
  );
}

type RowValues = Readonly<Record<string, ComponentChildren>>;

function Rows({ rows, ...attributes }: { readonly rows: RowValues; readonly class?: string }) {
  return (
    <dl {...attributes}>
      {Object.entries(rows).map(
        ([name, value]) => value !== undefined && [<dt>{name}</dt>, <dd>{value}</dd>],
      )}
    </dl>
  );
}

function applicationRows(
  requestContext: RequestContext,
  { settings, prefix, loadedCode }: AppInstance,
): RowValues {
  const mayReload = settings.reloadPassword === "" && isForDevelopers(settings.environment);
  const switches = ENVIRONMENTS.filter((name) => name !== settings.environment).map((name) => [
    name,
    { caption: name, title: name === "production" ? "Only a restart leads back" : undefined },
  ]);
  const plugins = loadedCode.plugins.names.map((name, position) => [
    position > 0 && ", ",
    <a href={`${prefix}${PLUGIN_PAGES}${encodeURIComponent(name)}`}>{name}</a>,
  ]);
  return {
    Application: [
      settings.applicationName,
      mayReload && <ReloadForm requestContext={requestContext} buttons={{ true: { caption: "Reload" } }} />,
    ],
    Framework: `Wheels for TypeScript ${version}`,
    Engine: `Node.js ${process.versions.node}, Fastify ${requestContext.request.server.version}`,
    "Default Data Source": settings.dataSourceName,
    "Active Environment": [
      settings.environment,
      mayReload && <ReloadForm requestContext={requestContext} buttons={Object.fromEntries(switches)} />,
    ],
    "URL Rewriting": settings.URLRewriting,
    "URL Obfuscation": settings.obfuscateUrls ? "On" : "Off",
    Plugins: plugins.length > 0 ? plugins : "None",
  };
}

function requestRows({ params }: RequestContext, trace: Trace): RowValues {
  const { route, controller, action, key, ...additional } = params ?? {};
  const rows = new SecretsFilter().rows(additional);
  const { total, phases } = trace.timings();
  const spent = phases
    .filter(([, time]) => time >= 0.05)
    .map(([phase, time]) => `${phase}\u00A0${milliseconds(time)}`);
  const hits = [
    ...trace.cacheHits,
    ...trace.queries.filter(({ outcome }) => outcome === "cached").map(() => "query"),
  ];
  const hitCounts = [...new Set(hits)].map(
    (kind) => `${kind} × ${hits.filter((hit) => hit === kind).length}`,
  );
  return {
    Route: route,
    Controller: controller,
    Action: action,
    "Key(s)": key,
    "Additional Params":
      rows.length > 0
        ? rows.map(([name, value]) => (
            <div>
              {name} = {value}
            </div>
          ))
        : "None",
    "Cache Hits": hitCounts.join(", ") || "None",
    "Execution Time": [milliseconds(total), " ", <span class="wheels-soft">({spent.join(", ")})</span>],
  };
}

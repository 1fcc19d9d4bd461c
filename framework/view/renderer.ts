import { measure, startTiming } from "../support/instrumentation.ts";
import type { Binding } from "../support/scope.ts";
import { Assets } from "./assets/assets.ts";
import { builtInHelpers } from "./built-in-helpers.ts";
import type { ViewCatalog } from "./catalog.ts";
import type { Helper } from "./helper/definition.ts";
import { currentHelpers, type HelperOverrides, HelperSet } from "./helper/helper-set.ts";
import { layoutNode } from "./layouts/include-layout.ts";
import { type Html, whenReady } from "./output.ts";
import { Page, type ViewEnvironment } from "./page.ts";
import type { PartialCache } from "./partials/partial-cache.ts";
import type { ViewRequest } from "./request.ts";
import type { HelperArgumentDefaults, RendererSettings } from "./settings.ts";
import { type AnyTemplate, type Props, templateNode } from "./template.ts";
import { textOfHtml } from "./text/strip.ts";
import { View } from "./view.ts";

declare module "../support/instrumentation.ts" {
  interface InstrumentationDetails {
    /** A page or a mail's body, with its layout and partials, or a partial that a controller renders by itself. */
    render: {
      readonly kind: "page" | "partial" | "mail";
      /** A view's path, or the name that `renderPartial` was given. Other templates have none. */
      readonly template: string | undefined;
    };
  }
}

export interface RendererOptions {
  readonly catalog: ViewCatalog;
  readonly settings: RendererSettings;
  readonly argumentDefaults?: HelperArgumentDefaults;
  /** The helpers that features add. */
  readonly helpers?: Readonly<Record<string, Helper>>;
  readonly overrides?: HelperOverrides;
  readonly partialCache?: PartialCache | undefined;
  /** The absolute path of public/. */
  readonly publicFolder: string;
  /** Where the application is mounted: `""` or `/shop`. */
  readonly prefix: string;
  readonly warn?: (message: string) => void;
}

export interface Rendering {
  readonly template: AnyTemplate;
  readonly layout?: AnyTemplate | undefined;
  readonly props: Props;
  readonly request: ViewRequest;
}

/** A mail template's output, in both of the forms that a mail can use. */
export interface MailOutput {
  readonly html: string;
  /** The same without tags, and with nothing escaped. */
  readonly text: string;
}

/** Renders one application's templates. */
export class Renderer {
  readonly assets: Assets;
  readonly #viewEnvironment: ViewEnvironment;

  constructor(options: RendererOptions) {
    const {
      catalog,
      settings,
      argumentDefaults = {},
      overrides = {},
      partialCache,
      publicFolder,
      prefix,
    } = options;
    const helpers = new HelperSet({ ...builtInHelpers, ...options.helpers }, argumentDefaults, overrides);
    this.assets = new Assets(publicFolder, prefix, settings);
    const warnings = new Set<string>();
    const warnOnce = (message: string): void => {
      if (!warnings.has(message)) options.warn?.(message);
      warnings.add(message);
    };
    this.#viewEnvironment = { catalog, settings, helpers, partialCache, assets: this.assets, warnOnce };
  }

  /** Run application code in this scope, so that imported text functions use its defaults and plugins. */
  scope(): Binding {
    return currentHelpers.with(this.#viewEnvironment.helpers);
  }

  /** Renders a page, and then its layout. */
  render(rendering: Rendering): Html {
    return this.#renderPage(rendering, false);
  }

  /** Renders mail, in which URLs are absolute. */
  async renderMail(rendering: Rendering): Promise<MailOutput> {
    const html = (await this.#renderPage(rendering, true)).trim();
    return { html, text: textOfHtml(html) };
  }

  /** Renders what `IncludePartial` would for these options. */
  renderPartial(options: Props & { readonly partial: string }, request: ViewRequest): Html {
    const startTime = startTiming("render");
    if (startTime === undefined) return this.#partialHtml(options, request);
    const details = { kind: "partial", template: options.partial } as const;
    return measure("render", startTime, details, () => this.#partialHtml(options, request));
  }

  #renderPage(rendering: Rendering, isMail: boolean): Html {
    const startTime = startTiming("render");
    if (startTime === undefined) return this.#pageHtml(rendering, isMail);
    const { kind, owner } = rendering.template;
    const details = {
      kind: isMail ? "mail" : "page",
      template: kind === "view" ? owner : undefined,
    } as const;
    return measure("render", startTime, details, () => this.#pageHtml(rendering, isMail));
  }

  #partialHtml(options: object, request: ViewRequest): Html {
    const page = new Page(this.#viewEnvironment, request, {}, false);
    return page.render(new View(page, {}, undefined).use("IncludePartial", options));
  }

  #pageHtml({ template, layout, props, request }: Rendering, isMail: boolean): Html {
    const page = new Page(this.#viewEnvironment, request, props, isMail);
    return whenReady(page.render(templateNode(template, props)), (body) => {
      if (layout === undefined) return withDoctype(body);
      page.sections.setBody(body);
      return whenReady(page.render(layoutNode(layout, page)), withDoctype);
    });
  }
}

const DOCTYPE = "<!DOCTYPE html>";

function withDoctype(html: string): string {
  // Reading a concatenated string makes V8 flatten it. Prepending the doctype first avoids a second copy.
  const whole = DOCTYPE + html;
  return whole.startsWith("<html", DOCTYPE.length) ? whole : whole.slice(DOCTYPE.length);
}

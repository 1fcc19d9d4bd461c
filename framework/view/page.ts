import type { ComponentChildren } from "preact";
import type { Assets } from "./assets/assets.ts";
import type { ViewCatalog } from "./catalog.ts";
import type { HelperSet } from "./helper/helper-set.ts";
import { Sections } from "./layouts/sections.ts";
import { type Html, Output } from "./output.ts";
import type { PartialCache } from "./partials/partial-cache.ts";
import type { ViewRequest } from "./request.ts";
import type { RendererSettings } from "./settings.ts";
import type { AnyTemplate, Props } from "./template.ts";
import { View } from "./view.ts";

/** What all of one application's pages share. */
export interface ViewEnvironment {
  readonly catalog: ViewCatalog;
  readonly settings: RendererSettings;
  readonly helpers: HelperSet;
  readonly partialCache: PartialCache | undefined;
  readonly assets: Assets;
  /** Logs a warning, once for each distinct message. */
  warnOnce(message: string): void;
}

/** The state of one rendering. It reaches every template as Preact's context. */
export class Page {
  readonly viewEnvironment: ViewEnvironment;
  readonly request: ViewRequest;
  /** The variables of the page and its layouts. */
  readonly props: Props;
  /** In mail, links and assets have absolute URLs. */
  readonly isMail: boolean;
  readonly output: Output;
  readonly sections = new Sections();
  /** The layouts used so far, to detect a layout that includes itself. */
  readonly layouts: AnyTemplate[] = [];
  /** True inside a GET form, whose values end up in a URL. */
  isInGetForm = false;
  /** True inside a form with no `enctype`, which cannot upload files. Tracked only in development. */
  isInPlainForm = false;
  #claimedIds: Set<string> | undefined;

  constructor(viewEnvironment: ViewEnvironment, request: ViewRequest, props: Props, isMail: boolean) {
    this.viewEnvironment = viewEnvironment;
    this.request = request;
    this.props = props;
    this.isMail = isMail;
    this.output = new Output(viewEnvironment.settings);
  }

  /** The second argument of a template. */
  helpersFor(props: Props, owner: string | undefined): object {
    return this.viewEnvironment.helpers.bind(new View(this, props, owner));
  }

  render(nodes: ComponentChildren): Html {
    return this.output.render(nodes, { page: this });
  }

  /** Reserves an element id. False if the page has already used it. */
  claimId(id: string): boolean {
    const claimed = (this.#claimedIds ??= new Set());
    return claimed.size < claimed.add(id).size;
  }

  claimedIds(): string[] {
    return [...(this.#claimedIds ?? [])];
  }
}

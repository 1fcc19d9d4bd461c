import type { ComponentChildren, ComponentType } from "preact";
import { jsx } from "preact/jsx-runtime";
import type { Pagination } from "../../model/pagination.ts";
import type { AnyUrlOptions } from "../../routing/url-options.ts";
import { queryFields } from "../../routing/url-values.ts";
import { element, tokens } from "../helper/attributes.ts";
import { component } from "../helper/definition.ts";
import type { View } from "../view.ts";
import type { AnchorAttributes } from "./link-to.ts";

/** What `pageWrapper` receives. */
export interface PageWrapperProps {
  /** The page's link or number. */
  readonly children: ComponentChildren;
  readonly page: number;
  readonly isCurrent: boolean;
}

export interface PaginationLinksOptions<Name = string> extends AnchorAttributes {
  /** The handle of the paginated query. Default `query`. */
  readonly handle?: string | undefined;
  /** The param, or route variable, that takes the page's number. Default `page`. */
  readonly name?: Name | undefined;
  /** How many pages to show on each side of the current one. Default 2. */
  readonly windowSize?: number | undefined;
  /** Links to the first and last page too, when they are outside the window. Default true. */
  readonly alwaysShowAnchors?: boolean | undefined;
  /** Goes between the first or last page's link and the window. Default ` ... `. */
  readonly anchorDivider?: ComponentChildren;
  /** False omits `anchorDivider` where no page is skipped, as in `4 ... 5`. Default true. */
  readonly divideAdjacent?: boolean | undefined;
  /** Makes the current page a link like the others. */
  readonly linkToCurrentPage?: boolean | undefined;
  /** The class of the current page's link, or of a `<span>` around its number. */
  readonly classForCurrent?: string | undefined;
  /** Shows the number even when there is only one page. */
  readonly showSinglePage?: boolean | undefined;
  /** False puts the number in the path, as the `key` of the action. A route's variable is filled either way. */
  readonly pageNumberAsParam?: boolean | undefined;
  /** Goes before everything. */
  readonly prepend?: ComponentChildren;
  /** Goes after everything. */
  readonly append?: ComponentChildren;
  /** Goes before each number. */
  readonly prependToPage?: ComponentChildren;
  /** Goes after each number. */
  readonly appendToPage?: ComponentChildren;
  /** False leaves out `prependToPage` at the start of the window. */
  readonly prependOnFirst?: boolean | undefined;
  /** False leaves out `appendToPage` at the end of the window. */
  readonly appendOnLast?: boolean | undefined;
  /** False leaves out `prependToPage` for the first and last page's links outside the window. */
  readonly prependOnAnchor?: boolean | undefined;
  /** False leaves out `appendToPage` for the first and last page's links outside the window. */
  readonly appendOnAnchor?: boolean | undefined;
  /** A component to put around everything, such as a `<nav>`. */
  readonly wrapper?: ComponentType<{ children: ComponentChildren }> | undefined;
  /** A component to put around each number, such as an `<li>`. */
  readonly pageWrapper?: ComponentType<PageWrapperProps> | undefined;
}

const defaults = {
  handle: "query",
  name: "page",
  windowSize: 2,
  alwaysShowAnchors: true,
  anchorDivider: " ... ",
  divideAdjacent: true,
  linkToCurrentPage: false,
  showSinglePage: false,
  pageNumberAsParam: true,
  prependOnFirst: true,
  appendOnLast: true,
  prependOnAnchor: true,
  appendOnAnchor: true,
};

export const PaginationLinks = component<PaginationLinksOptions & AnyUrlOptions, typeof defaults>(
  defaults,
  (options, view) => {
    const { handle, windowSize, alwaysShowAnchors, anchorDivider, showSinglePage, ...framing } = options;
    const { prepend, append, wrapper, pageWrapper, prependToPage, appendToPage, ...flags } = framing;
    const { prependOnFirst, appendOnLast, prependOnAnchor, appendOnAnchor, divideAdjacent, ...numbering } =
      flags;
    // The cast is safe: a plugin's replacement must keep the built-in's signature.
    const { currentPage, totalPages } = view.page.viewEnvironment.helpers.call(
      "pagination",
      [handle],
      view,
    ) as Pagination;
    if (totalPages <= 1 && !showSinglePage) return null;

    const entry = (page: number, isPrepended: boolean, isAppended: boolean): ComponentChildren => {
      const isCurrent = page === currentPage;
      const number = pageNumber(page, isCurrent, numbering, view);
      const children = [isPrepended && prependToPage, number, isAppended && appendToPage];
      return pageWrapper ? jsx(pageWrapper, { page, isCurrent, children }) : children;
    };
    const anchor = (page: number) => entry(page, prependOnAnchor, appendOnAnchor);
    const divider = (from: number, to: number) => (divideAdjacent || to > from + 1) && anchorDivider;
    const first = Math.max(1, currentPage - windowSize);
    const last = Math.min(totalPages, currentPage + windowSize);
    const window = Array.from({ length: last - first + 1 }, (_, index) => first + index);

    const children = [
      prepend,
      alwaysShowAnchors && first > 1 && [anchor(1), divider(1, first)],
      window.map((page) => entry(page, prependOnFirst || page > first, appendOnLast || page < last)),
      alwaysShowAnchors && last < totalPages && [divider(last, totalPages), anchor(totalPages)],
      append,
    ];
    return wrapper ? jsx(wrapper, { children }) : children;
  },
);

type Numbering = PaginationLinksOptions & AnyUrlOptions & { readonly name: string };

function pageNumber(page: number, isCurrent: boolean, options: Numbering, view: View): ComponentChildren {
  const { name, pageNumberAsParam, linkToCurrentPage, classForCurrent, ...link } = options;
  const current = { class: classForCurrent, "aria-current": "page" };
  if (isCurrent && !linkToCurrentPage) return classForCurrent ? element("span", current, page) : page;

  const marks = isCurrent && { ...current, class: tokens(link.class, classForCurrent) };
  return view.use("LinkTo", { ...link, ...marks, ...whereNumberGoes(page, options, view), text: page });
}

function whereNumberGoes(page: number, options: Numbering, { request }: View): object {
  const { name, route, params, pageNumberAsParam } = options;
  const routes = route === undefined ? [] : request.urlContext.router.routesNamed(route);
  if (routes.some(({ variables }) => variables.includes(name))) return { [name]: page };
  if (!pageNumberAsParam && route === undefined) return { key: page };

  // `params` may be the request's own, so override its page number and drop its route name.
  if (typeof params !== "string") {
    const query: Record<string, unknown> = Object.assign({ [name]: page }, params, { [name]: page });
    if (Object.is(params, request.params)) delete query.route;
    return { params: query };
  }
  const fields = [[name, page], ...queryFields(params).filter(([other]) => other !== name)];
  return { params: fields.map((field) => field.join("=")).join("&") };
}

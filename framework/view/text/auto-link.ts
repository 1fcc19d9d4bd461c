import { component } from "../helper/definition.ts";
import type { AnchorAttributes } from "../links/link-to.ts";
import { mailUrl } from "../links/mail-to.ts";
import { replaceText, type Span, type TextInput, withSpans } from "./markup.ts";

export interface AutoLinkOptions extends TextInput, AnchorAttributes {
  /** What to link. Default `all`. */
  readonly link?: "all" | "URLs" | "emailAddresses" | undefined;
  /** Links only hosts with one of these endings, such as `org` or `example.com`. Default: any. */
  readonly domains?: readonly string[] | undefined;
}

const WORD = String.raw`\p{L}\p{M}\p{N}`;
const WEB_ADDRESS = String.raw`\bhttps?://[${WORD}[][^\s<>"]*`;
// An address is tried only from the start of a word, which keeps the search linear.
const MAIL_ADDRESS = `(?<![${WORD}_.+-])[${WORD}_.+-]+@[${WORD}-]+(?:\\.[${WORD}-]+)+`;
const ADDRESS = new RegExp(`(${WEB_ADDRESS})|${MAIL_ADDRESS}`, "giu");

const OPENING: Readonly<Record<string, string>> = { ")": "(", "]": "[", "}": "{" };

export const AutoLink = component<AutoLinkOptions>({ link: "all" }, (options, view) => {
  const { text, children = text, link, domains, ...attributes } = options;
  view.refuseOwned(attributes, ["href"]);

  const linksIn = (run: string): Span[] =>
    [...run.matchAll(ADDRESS)].flatMap(({ 0: match, 1: url, index: start }) => {
      const address = withoutPunctuation(match);
      if (link === (url ? "emailAddresses" : "URLs") || !isIn(domains, address)) return [];
      const href = url ? address : mailUrl(address);
      return { start, end: start + address.length, name: "a", attributes: { ...attributes, href } };
    });
  return view.page.output.transformInOrder(children, (html) =>
    replaceText(html, (run) => withSpans(run, linksIn(run)), ["a"]),
  );
});

/** Drops trailing punctuation. A closing bracket stays if its opening bracket is in the address. */
function withoutPunctuation(address: string): string {
  const counts = new Map<string, number>();
  const count = (mark: string): number => counts.get(mark) ?? 0;
  for (const mark of address.match(/[()[\]{}]/g) ?? []) counts.set(mark, count(mark) + 1);

  let end = address.length;
  for (; end > 0; end--) {
    const last = address.charAt(end - 1);
    const opening = OPENING[last];
    if (opening ? count(last) <= count(opening) : !".,;:!?'’”»…。".includes(last)) break;
    counts.set(last, count(last) - 1);
  }
  return address.slice(0, end);
}

function isIn(domains: readonly string[] | undefined, address: string): boolean {
  if (domains === undefined) return true;
  const url = address.includes("://") ? address : `http://${address}`;
  const host = URL.canParse(url) ? `.${new URL(url).hostname}` : "";
  return domains.some((domain) => host.endsWith(`.${domain.toLowerCase()}`));
}

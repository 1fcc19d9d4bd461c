import assert from "node:assert/strict";
import { type DefaultTreeAdapterTypes, parse } from "parse5";
import type { Database } from "./databases.ts";
import { createPage, NEW_USER, type Page, type PageName, PAGES, visit } from "./pages.ts";
import type { Server } from "./server.ts";

const INVALID_USERS = [{ name: "" }, { email: "no address" }, { city: "x".repeat(101) }];

/** Throws unless each server's pages are the floor's, and it stores a valid post and refuses others. */
export async function checkEquivalence(server: Server, floor: Server, pages: PageName[], database: Database) {
  for (const name of pages) {
    if (name === "post") await checkPost(server, database);
    else assert.deepEqual(await read(server, PAGES[name]), await read(floor, PAGES[name]));
  }
}

async function checkPost({ name, origin }: Server, database: Database): Promise<void> {
  for (const mistake of INVALID_USERS) {
    const { status } = await visit(origin, createPage({ ...NEW_USER, ...mistake }));
    assert.equal(status, 422, `${name} answered ${status} to ${JSON.stringify(mistake)}.`);
  }
  const { status, headers } = await visit(origin, PAGES.post);
  assert.deepEqual(
    { name, status, location: headers.get("location"), added: await database.takeAdded() },
    { name, status: 303, location: "/users", added: { count: 1, sample: NEW_USER } },
  );
}

async function read({ name, origin }: Server, page: Page): Promise<string[]> {
  const response = await visit(origin, page);
  assert.equal(response.status, 200, `${name} answered ${response.status} for ${page.path}.`);
  return [String(response.headers.get("content-type")), ...outline(parse(await response.text()))];
}

/** A document as a browser reads it, without the order of attributes or the space between tags. */
function outline(node: DefaultTreeAdapterTypes.Node): string[] {
  if ("value" in node) return [node.value.trim()].filter(Boolean);
  const attributes = "attrs" in node ? node.attrs.map(({ name, value }) => ` ${name}="${value}"`).sort() : [];
  const children = "childNodes" in node ? node.childNodes.flatMap(outline) : [];
  return [`<${node.nodeName}${attributes.join("")}>`, ...children, `</${node.nodeName}>`];
}

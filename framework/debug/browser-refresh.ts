import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { scanSources } from "../compiler/source-scan.ts";
import { type HttpResponse, PLAIN_TEXT } from "../controller/responses/http-response.ts";
import type { RequestContext } from "../controller/request-context.ts";
import { contentHash } from "../view/assets/assets.ts";
import type { Project } from "../application/loading/project.ts";

const SCAN_INTERVAL = 75;
/** How long one poll waits. Shorter than the usual proxy timeouts. */
const LONGEST_WAIT = 20_000;

// A hidden tab does not poll, since a browser allows only six connections per host.
const source = `"use strict";
(async () => {
  const { src, dataset } = document.currentScript;
  const url = new URL("changes?since=" + dataset.stamp, src);
  for (;;) {
    const response = document.hidden ? undefined : await fetch(url).catch(() => undefined);
    if (response?.status === 200) break;
    await new Promise((resolve) => setTimeout(resolve, 250));
  }
  const here = new URL(location.href);
  if (here.searchParams.has("reload")) {
    here.searchParams.delete("reload");
    history.replaceState(history.state, "", here);
  }
  location.reload();
})();
`;

/** The browser script that reloads the page when the application's files change. */
export const refreshScript = { path: "/wheels/refresh.js", source, hash: contentHash(source) } as const;

export const CHANGES_PATH = "/wheels/changes";

/** A hash that changes when any source file, style sheet or script is saved. */
export function stampOf({ appFolder, publicFolder }: Project): string {
  const assets = ["stylesheets", "javascripts"]
    .map((name) => join(publicFolder, name))
    .filter((folder) => existsSync(folder))
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true, encoding: "utf8" })
        .filter((file) => /\.(css|m?js)$/.test(file))
        .map((file) => statSync(join(folder, file), { throwIfNoEntry: false })?.ctimeMs),
    );
  return contentHash(JSON.stringify([...scanSources(appFolder), assets]));
}

/**
 * A long poll. Responds with 200 as soon as the files' stamp differs from `since`, or with 204 on timeout.
 */
export async function awaitChange(
  { request, queryString }: RequestContext,
  project: Project,
): Promise<HttpResponse> {
  const since = new URLSearchParams(queryString).get("since");
  const end = Date.now() + LONGEST_WAIT;
  // A connection that was kept open would hold up a server that is closing.
  const headers = { "cache-control": "no-store", connection: "close" };
  while (stampOf(project) === since) {
    const isOver = Date.now() > end || request.socket.destroyed || !request.server.server.listening;
    if (isOver) return { status: 204, headers, body: "" };
    await sleep(SCAN_INTERVAL);
  }
  return { status: 200, headers, type: PLAIN_TEXT, body: "changed" };
}

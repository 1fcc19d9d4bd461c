import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { scanSources } from "../compiler/source-scan.ts";
import { type HttpResponse, PLAIN_TEXT } from "../controller/responses/http-response.ts";
import type { RequestContext } from "../controller/request-context.ts";
import { contentHash } from "../view/assets/assets.ts";
import type { Project } from "../application/loading/project.ts";

const SCAN_INTERVAL = 75;
/** Shorter than any proxy's patience. */
const LONGEST_WAIT = 20_000;

// A hidden tab asks nothing, since a browser has only six connections to a host.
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

/** The script that loads a page again once the files differ from those that it was made from. */
export const refreshScript = { path: "/wheels/refresh.js", source, hash: contentHash(source) } as const;

export const CHANGES_PATH = "/wheels/changes";

/** A text that differs once any source file, style sheet or script is saved. */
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

/** Answers 200 as soon as the files no longer have the request's stamp, and 204 when it stops waiting. */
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

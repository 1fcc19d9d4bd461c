import { contentHash } from "../../view/assets/assets.ts";

const source = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16" fill="none" stroke="#b4232a"><circle cx="8" cy="8" r="6.5" stroke-width="2"/><path d="M8 2v12M2.8 5l10.4 6M2.8 11l10.4-6"/></svg>`;

/** Without an icon, a browser asks for /favicon.ico. It is a file, so that a content security policy allows it. */
export const pageIcon = { path: "/wheels/icon.svg", source, hash: contentHash(source) } as const;

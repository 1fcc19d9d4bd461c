import { contentHash } from "../view/assets/assets.ts";

// The footer is inside the application's page, so it first resets that page's styles.
const source = `
#wheels-debug-area, #wheels-debug-area * { all: revert; box-sizing: border-box; }
#wheels-debug-area { --soft: #a3acc0; --line: #303749; clear: both; width: 100%; margin-top: 3rem; padding: 1rem 1.5rem 1.5rem;
  border-top: 3px solid #b4232a; background: #171b26; box-shadow: 0 100vh 0 100vh #171b26;
  color: #e7eaf2; font: 13px/1.6 system-ui, sans-serif; text-align: left; overflow-wrap: anywhere; }
#wheels-debug-area a { color: #ffa3a3; text-underline-offset: 2px; }
#wheels-debug-area code { font: 12px/1.7 ui-monospace, Menlo, Consolas, monospace; }
#wheels-debug-area dl { display: grid; grid-template-columns: 9.5rem 1fr; gap: .2rem 0; align-content: start; margin: 0; }
#wheels-debug-area dd { margin: 0; }
#wheels-debug-area dt, #wheels-debug-area .wheels-soft { color: var(--soft); }
#wheels-debug-area .wheels-bar { display: flex; flex-wrap: wrap; gap: 1.25rem; margin-bottom: .9rem; }
#wheels-debug-area .wheels-bar strong { margin-right: auto; letter-spacing: .08em; text-transform: uppercase; }
#wheels-debug-area .wheels-columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(28rem, 100%), 1fr)); gap: 1rem 2rem; }
#wheels-debug-area form { display: inline; }
#wheels-debug-area button { margin: 0 0 0 .35rem; padding: 0; border: 0; background: none; color: #ffa3a3; font: inherit;
  text-decoration: underline; text-underline-offset: 2px; cursor: pointer; }
#wheels-debug-area .wheels-warnings { grid-template-columns: 8.75rem 1fr; margin-bottom: 1rem; padding: .6rem .75rem; border-radius: 6px; background: #3d3012; color: #ffe3a3; }
#wheels-debug-area .wheels-warnings dt { color: inherit; font-weight: 700; }
#wheels-debug-area details { margin-top: 1rem; }
#wheels-debug-area summary { font-weight: 700; cursor: pointer; }
#wheels-debug-area ol { margin: .5rem 0 0; padding: 0; list-style: none; }
#wheels-debug-area li { display: flex; flex-wrap: wrap; gap: 0 1rem; padding: .3rem 0; border-top: 1px solid var(--line); }
#wheels-debug-area li code { flex: 1 1 16rem; }
#wheels-debug-area .wheels-time { width: 3.75rem; font-variant-numeric: tabular-nums; text-align: right; }
@media print { #wheels-debug-area { display: none; } }
`;

export const footerStyles = { path: "/wheels/footer.css", source, hash: contentHash(source) } as const;

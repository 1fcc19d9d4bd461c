import { contentHash } from "../../view/assets/assets.ts";

const source = `
.wheels-page { --ink: #1c2333; --soft: #5a6479; --line: #dfe3ec; --paper: #fff; --wash: #f5f6fa; --accent: #b4232a; --mark: #fdeaea;
  color-scheme: light dark; margin: 0; background: var(--wash); color: var(--ink); font: 16px/1.55 system-ui, sans-serif; }
@media (prefers-color-scheme: dark) {
  .wheels-page { --ink: #e7eaf2; --soft: #9ba4b8; --line: #303749; --paper: #1b202d; --wash: #12151e; --accent: #ff8f8f; --mark: #46242a; }
}
.wheels-page main { box-sizing: border-box; max-width: 58rem; margin: 0 auto; padding: 4rem 1.5rem; }
.wheels-page h1 { margin: 0 0 .75rem; font-size: 2.25rem; line-height: 1.15; letter-spacing: -.02em; overflow-wrap: anywhere; }
.wheels-page h2 { margin: 2.5rem 0 .75rem; font-size: 1.05rem; }
.wheels-page a { color: var(--accent); }
.wheels-page code, .wheels-page pre { font: .875em/1.6 ui-monospace, Menlo, Consolas, monospace; }
.wheels-page p code, .wheels-page li code { padding: .1em .35em; border-radius: 4px; background: var(--line); overflow-wrap: anywhere; }
.wheels-page pre { margin: 0; padding: 1rem 0; border: 1px solid var(--line); border-radius: 10px; background: var(--paper); overflow-x: auto; }
.wheels-page .label { margin: 0 0 .5rem; color: var(--accent); font-size: .8rem; font-weight: 700; letter-spacing: .08em; text-transform: uppercase; }
.wheels-page .lead { margin: 0; color: var(--soft); font-size: 1.2rem; white-space: pre-wrap; overflow-wrap: anywhere; }
.wheels-page .line { display: block; padding: 0 1rem; }
.wheels-page .line[data-number]::before { content: attr(data-number); display: inline-block; width: 3em; color: var(--soft); }
.wheels-page .line.culprit { background: var(--mark); box-shadow: inset 3px 0 var(--accent); }
.wheels-page .cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(15rem, 1fr)); gap: 1rem; margin: 0; padding: 0; list-style: none; }
.wheels-page .cards li { padding: 1.25rem; border: 1px solid var(--line); border-radius: 10px; background: var(--paper); color: var(--soft); }
.wheels-page .cards a { display: block; margin-bottom: .25rem; font-weight: 600; }
.wheels-page table { width: 100%; border-collapse: collapse; }
.wheels-page th, .wheels-page td { padding: .5rem 1rem .5rem 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
.wheels-page .soft { color: var(--soft); }
.wheels-page .notice { margin-top: 18vh; text-align: center; }
.wheels-page button { padding: .45rem 1rem; border: 1px solid var(--line); border-radius: 8px; background: var(--paper); color: inherit; font: inherit; cursor: pointer; }
.wheels-page form { margin-top: 1.5rem; }
.wheels-page :is(input, select, textarea) { margin: .25rem .5rem; font: inherit; }
.wheels-page .wheels-leave { margin: 0; text-align: center; }
.wheels-page .sheet { margin-top: 2rem; padding: .25rem 1.25rem; border: 1px solid var(--line); border-radius: 10px; background: var(--paper); overflow-x: auto; }
.wheels-page .sheet tbody tr:last-child td { border: 0; }
.wheels-page thead th, .wheels-page .method { color: var(--soft); font-size: .75rem; font-weight: 700; letter-spacing: .06em; text-transform: uppercase; }
.wheels-page var { color: var(--accent); font-style: normal; }
.wheels-page .contents { margin-top: 2rem; }
.wheels-page .contents a { margin: 0; }
.wheels-page main:has(.manual) { max-width: 72rem; }
.wheels-page .manual { display: flex; flex-wrap: wrap; gap: 3rem; }
.wheels-page .manual article { flex: 1 1 32rem; min-width: 0; }
.wheels-page .manual h2 { font-size: 1.35rem; }
.wheels-page .manual pre { margin: 1rem 0; padding: 1rem; }
.wheels-page .manual pre code { font-size: 1em; }
.wheels-page .manual table { display: block; font-size: .925rem; overflow-x: auto; }
.wheels-page .manual nav ul { margin: 0; padding: 0 0 0 1.25rem; border-left: 1px solid var(--line); font-size: .925rem; line-height: 1.9; list-style: none; }
.wheels-page .manual nav a { color: var(--soft); text-decoration: none; }
.wheels-page .manual nav a:hover, .wheels-page .manual nav [aria-current] { color: var(--accent); }
.wheels-page iframe { box-sizing: border-box; width: 100%; height: 28rem; border: 1px solid var(--line); border-radius: 10px; background: #fff; }
.wheels-page details { margin-top: 2.5rem; }
.wheels-page summary { margin-bottom: .75rem; font-weight: 700; cursor: pointer; }
`;

/** The style sheet of the framework's own pages. It is a file, so that a content security policy allows it. */
export const pageStyles = { path: "/wheels/pages.css", source, hash: contentHash(source) } as const;

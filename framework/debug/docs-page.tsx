import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Marked } from "marked";
import type { HttpResponse } from "../controller/responses/http-response.ts";
import { framedPage } from "../application/pages/frame.tsx";

const PACKAGE_FOLDER = dirname(createRequire(import.meta.url).resolve("ts-wheels/package.json"));

interface Topic {
  readonly name: string;
  readonly title: string;
  readonly markdown: string;
}

/** A page of the package's manual, or the table of contents for `""`. Undefined if there is no such page. */
export function docsPage(name: string, prefix: string): HttpResponse | undefined {
  const base = `${prefix}/wheels/docs`;
  const topics = readTopics();
  const topic = topics.find((each) => each.name === name);
  if (name !== "" && !topic) return undefined;
  const links = topics.map((each) => (
    <li>
      <a href={`${base}/${each.name}`} aria-current={each === topic ? "page" : undefined}>
        {each.title}
      </a>
    </li>
  ));
  return framedPage(
    { title: topic?.title ?? "Documentation", prefix },
    topic ? (
      <div class="manual">
        <article dangerouslySetInnerHTML={{ __html: toHtml(topic.markdown, base) }} />
        <nav aria-label="Documentation">
          <ul>{links}</ul>
        </nav>
      </div>
    ) : (
      <>
        <h1>Documentation</h1>
        <p class="lead">The manual of the version that is installed, one topic a page.</p>
        <ul class="cards contents">{links}</ul>
      </>
    ),
  );
}

function readTopics(): Topic[] {
  const folder = join(PACKAGE_FOLDER, "docs");
  return readdirSync(folder)
    .filter((file) => file.endsWith(".md"))
    .map((file) => {
      const markdown = readFileSync(join(folder, file), "utf8");
      return { name: file.slice(0, -3), title: /^# (.*)/m.exec(markdown)?.[1] ?? file, markdown };
    })
    .sort(
      (a, b) =>
        Number(b.name === "tutorial") - Number(a.name === "tutorial") || a.title.localeCompare(b.title),
    );
}

/**
 * Renders Markdown. Its links are written for GitHub, so page links and heading ids are adapted to work here.
 */
function toHtml(markdown: string, base: string): string {
  const marked = new Marked({
    walkTokens(token) {
      if (token.type === "link")
        token.href = token.href.replace(/^([\w-]+)\.md/, `${base}/$1`).replace(/^\.\.\/README\.md.*/, base);
    },
    renderer: {
      heading({ tokens, depth, text }) {
        const id = text
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-");
        return `<h${depth} id="${id}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
    },
  });
  return marked.parse(markdown, { async: false });
}

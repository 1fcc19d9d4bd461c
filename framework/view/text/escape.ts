const ENTITIES: Readonly<Record<string, string>> = { "&amp;": "&", "&lt;": "<", "&quot;": '"' };

/** Undoes Preact's escaping, which knows these three entities. */
export function unescapeHtml(html: string): string {
  return html.replace(/&(?:amp|lt|quot);/g, (entity) => ENTITIES[entity] ?? entity);
}

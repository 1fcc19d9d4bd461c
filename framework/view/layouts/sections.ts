/** A piece of HTML for a named section, and where it goes among the others. */
export interface Addition {
  readonly name: string;
  readonly html: string;
  readonly position: "first" | "last" | number;
  readonly overwrite: boolean | "all";
}

/** The content that a page hands to its layout, by section. */
export class Sections {
  /** Every addition, in order. A cached partial stores the ones that it made. */
  readonly additions: Addition[] = [];
  /** How often a section has been read. A partial that reads one is not cached. */
  reads = 0;

  add(addition: Addition): void {
    this.additions.push(addition);
  }

  setBody(html: string): void {
    this.add({ name: "body", html, position: "last", overwrite: "all" });
  }

  /** A section's pieces joined by newlines; undefined if it has none. */
  read(name: string): string | undefined {
    this.reads++;
    const pieces: string[] = [];
    for (const addition of this.additions) if (addition.name === name) place(addition, pieces);
    return pieces.length > 1 ? pieces.join("\n") : pieces[0];
  }
}

function place({ html, position, overwrite }: Addition, pieces: string[]): void {
  if (overwrite === "all") pieces.length = 0;
  const replaced = overwrite === true ? 1 : 0;
  const wanted = position === "first" ? 0 : position === "last" ? Infinity : position - 1;
  pieces.splice(Math.max(0, Math.min(wanted, pieces.length - replaced)), replaced, html);
}

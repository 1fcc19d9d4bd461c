// For a CommonJS package that was transpiled from an ES module, TypeScript uses `exports.default` as the
// default import, but Node uses all of `exports`. The members that a file reads show which one it expects.

import { DYNAMIC_IMPORT } from "../../support/code/compiled-code.ts";

/** The members that compiled code reads from a package's default import, such as `level` in `logger.level`. */
export function membersReadFromDefault(code: string, specifier: string): string[] {
  const name = escaped(JSON.stringify(specifier));
  const loading = `(?:__toESM\\(require|await ${escaped(DYNAMIC_IMPORT)})\\(${name}\\)`;
  const variables = captured(code, `([\\w$]+) = ${loading}`).map((each) => `(?<![\\w$.])${escaped(each)}`);
  const defaultImport = `(?:${[...variables, `${loading}\\)`].join("|")})\\.default`;

  const destructured = captured(code, `\\{([^{}]*)\\} = ${defaultImport}[;,]`);
  return [
    ...captured(code, `${defaultImport}\\??\\.([\\w$]+)`),
    ...destructured.flatMap((members) => captured(members, "(?:^|,)\\s*([\\w$]+)")),
  ];
}

/** The first group of each match. */
function captured(text: string, pattern: string): string[] {
  return [...text.matchAll(new RegExp(pattern, "g"))].flatMap(([, group]) => group ?? []);
}

function escaped(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
}

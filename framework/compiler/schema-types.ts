export function schemaDeclarations(_models: object, _files: ReadonlyMap<string, string>): string { return ""; }

const READS = /^(?:select|show|pragma|set)\b/i;
const CHANGES_SCHEMA = /^(?:create|alter|drop|rename|truncate)\b/i;

/** Filters a connection's statements down to the writes that no rollback has undone. */
export function lastingStatements(statements: readonly string[], canUndoSchemaChanges: boolean): string[] {
  const lasting: string[] = [];
  // For each open transaction or savepoint, how many statements came before it.
  const marks: number[] = [];
  for (const sql of statements.map((each) => each.trim())) {
    if (/^(?:begin|start transaction|savepoint)\b/i.test(sql)) marks.push(lasting.length);
    else if (/^release\b/i.test(sql)) marks.pop();
    else if (/^commit\b/i.test(sql)) marks.length = 0;
    else if (/^rollback\s+to\b/i.test(sql)) lasting.length = marks.at(-1) ?? lasting.length;
    else if (/^rollback\b/i.test(sql)) lasting.length = marks.splice(0)[0] ?? lasting.length;
    else if (!READS.test(sql)) lasting.push(sql);
    // Without transactional DDL, a schema change commits the open transaction.
    if (!canUndoSchemaChanges && CHANGES_SCHEMA.test(sql)) marks.length = 0;
  }
  return lasting;
}

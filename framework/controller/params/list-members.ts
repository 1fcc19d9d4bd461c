/**
 * Restores the types and order of a list, which a browser sends as strings. `json` is the list's `($members)`
 * field. Values found in it come first, then the other sent values. Nothing is added that was not sent.
 */
export function asMembers(name: string, sent: readonly unknown[], json: string): [string, unknown][] {
  const left = new Set(sent);
  const named = membersIn(json).filter((member) => typeof member !== "object" && left.delete(String(member)));
  return [...named, ...left].map((member) => [name, member]);
}

function membersIn(json: string): readonly (string | number | boolean | object | null)[] {
  try {
    const members: unknown = JSON.parse(json);
    return Array.isArray(members) ? members : [];
  } catch {
    return [];
  }
}

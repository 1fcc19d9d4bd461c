/**
 * A list's texts as the members that its form names in JSON: with their types, in their order, and before any
 * others. Nothing is added that was not sent.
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

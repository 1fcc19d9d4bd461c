/** The object's key that equals `given`, ignoring case. */
export function findName(given: string, owner: object): string | undefined {
  if (Object.hasOwn(owner, given)) return given;
  const lowerCase = given.toLowerCase();
  return Object.keys(owner).find((name) => name.toLowerCase() === lowerCase);
}

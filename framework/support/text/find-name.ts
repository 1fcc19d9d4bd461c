/** The key of an object that equals `given`, case aside. */
export function findName(given: string, owner: object): string | undefined {
  if (Object.hasOwn(owner, given)) return given;
  const lowerCase = given.toLowerCase();
  return Object.keys(owner).find((name) => name.toLowerCase() === lowerCase);
}

/** A GET, or with a `form` a POST. */
export interface Page {
  readonly path: string;
  readonly form?: string;
}

export const NEW_USER = { name: "New & <b>", email: "new@example.com", city: "Tromsø" };

export function createPage(user: Record<string, string>): Page {
  const fields = Object.entries(user).map(([name, value]): [string, string] => [`user[${name}]`, value]);
  return { path: "/users/create", form: new URLSearchParams(fields).toString() };
}

export const PAGES = {
  hello: { path: "/say/hello" },
  list: { path: "/users" },
  form: { path: "/users/edit/10" },
  post: createPage(NEW_USER),
} satisfies Record<string, Page>;

export type PageName = keyof typeof PAGES;

export function visit(origin: string, { path, form }: Page): Promise<Response> {
  const post = {
    method: "POST",
    body: form,
    headers: { "content-type": "application/x-www-form-urlencoded" },
  };
  return fetch(origin + path, { redirect: "manual", ...(form !== undefined && post) });
}

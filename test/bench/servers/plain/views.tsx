import type { ComponentChildren } from "preact";
import type { User } from "./user.ts";

export const Layout = ({ children }: { children: ComponentChildren }) => (
  <html lang="en">
    <head>
      <meta charset="utf-8" />
      <title>Benchmark</title>
    </head>
    <body>
      <nav>
        <a href="/users">Users</a>
      </nav>
      <main>{children}</main>
    </body>
  </html>
);

export const Hello = ({ name }: { name: string }) => <h1>Hello {name}!</h1>;

export const List = ({ users }: { users: User[] }) => (
  <table>
    <tbody>
      {users.map((user) => (
        <tr>
          <td>{user.name}</td>
          <td>{user.email}</td>
          <td>{user.city}</td>
          <td>
            <a href={`/users/show/${user.id}`}>Show</a>
            <a href={`/users/edit/${user.id}`}>Edit</a>
          </td>
        </tr>
      ))}
    </tbody>
  </table>
);

const Field = ({ name, label, value }: { name: string; label: string; value: string }) => (
  <label for={`user-${name}`}>
    {label}
    <input required maxlength={100} id={`user-${name}`} name={`user[${name}]`} type="text" value={value} />
  </label>
);

export const Edit = ({ user }: { user: User }) => (
  <form action={`/users/update/${user.id}`} method="post">
    <Field name="name" label="Name" value={user.name} />
    <Field name="email" label="Email" value={user.email} />
    <Field name="city" label="City" value={user.city} />
    <input type="submit" value="Save changes" />
  </form>
);

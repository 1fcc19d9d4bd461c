import { view } from "ts-wheels";

export default view("users/index", ({ users }, { LinkTo }) => (
  <table>
    <tbody>
      {users.map((user) => (
        <tr>
          <td>{user.name}</td>
          <td>{user.email}</td>
          <td>{user.city}</td>
          <td>
            <LinkTo action="show" key={user}>
              Show
            </LinkTo>
            <LinkTo action="edit" key={user}>
              Edit
            </LinkTo>
          </td>
        </tr>
      ))}
    </tbody>
  </table>
));

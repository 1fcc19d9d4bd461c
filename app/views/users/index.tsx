import { view } from "ts-wheels";

export default view("users/index", ({ users }, { ButtonTo, LinkTo }) => (
  <>
    <header>
      <h1>Users</h1>
      <LinkTo action="add" class="button">
        Add a user
      </LinkTo>
    </header>
    {users.length === 0 ? (
      <p class="empty">There are no users yet.</p>
    ) : (
      <table>
        <thead>
          <tr>
            <th>Name</th>
            <th>Email</th>
            <th class="actions">Actions</th>
          </tr>
        </thead>
        <tbody>
          {users.map((user) => (
            <tr>
              <td>{user.name}</td>
              <td>{user.email}</td>
              <td class="actions">
                <LinkTo action="edit" key={user}>
                  Edit
                </LinkTo>
                <ButtonTo action="delete" key={user} text="Delete" confirm={`Delete ${user.name}?`} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    )}
  </>
));

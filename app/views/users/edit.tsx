import { view } from "ts-wheels";
import Fields from "./_fields";

export default view("users/edit", ({ user }, { HiddenField, LinkTo, StartFormTag, SubmitTag }) => (
  <>
    <h1>Edit user</h1>
    <StartFormTag action="update">
      <HiddenField objectName="user" property="id" />
      <Fields user={user} />
      <p class="hint">Leave the password empty to keep it.</p>
      <footer>
        <SubmitTag />
        <LinkTo action="index">Back</LinkTo>
      </footer>
    </StartFormTag>
  </>
));

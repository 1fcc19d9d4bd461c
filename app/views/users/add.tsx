import { view } from "ts-wheels";
import Fields from "./_fields";

export default view("users/add", ({ user }, { LinkTo, StartFormTag, SubmitTag }) => (
  <>
    <h1>Add a user</h1>
    <StartFormTag action="create">
      <Fields user={user} />
      <footer>
        <SubmitTag />
        <LinkTo action="index">Back</LinkTo>
      </footer>
    </StartFormTag>
  </>
));

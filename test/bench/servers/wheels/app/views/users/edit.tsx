import { view } from "ts-wheels";

export default view("users/edit", ({ user }, { StartFormTag, SubmitTag, TextField }) => (
  <StartFormTag action="update" key={user}>
    <TextField objectName="user" property="name" label="Name" />
    <TextField objectName="user" property="email" label="Email" />
    <TextField objectName="user" property="city" label="City" />
    <SubmitTag />
  </StartFormTag>
));

import { partial } from "ts-wheels";

export default partial("users/add", (_, { Errors, PasswordField, TextField }) => (
  <>
    <TextField objectName="user" property="name" label="Name" />
    <Errors objectName="user" property="name" />
    <TextField objectName="user" property="email" label="Email" />
    <Errors objectName="user" property="email" />
    <PasswordField objectName="user" property="password" label="Password" autocomplete="new-password" />
    <Errors objectName="user" property="password" />
  </>
));

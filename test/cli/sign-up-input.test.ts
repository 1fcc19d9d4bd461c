import { expect, it, onTestFinished } from "vitest";
import { serve } from "../support/app.ts";
import { newApplication } from "./application.ts";

it("answers 422 to a generated sign-up that sends a list for a field", async () => {
  const project = await newApplication();
  onTestFinished(project.remove);
  await project.wheels("generate auth");
  await project.wheels("db migrate");
  const app = await serve(project.root);
  onTestFinished(app.close);

  const good = { name: "Ann", email: "ann@example.com", password: "a long password" };
  const signUp = (listed = "") =>
    app.post(
      "/registrations/create",
      Object.entries(good)
        // Ten members would pass the password's length rule.
        .flatMap(([name, value]) =>
          name === listed ? Array(10).fill(`user[${name}][]=a`) : `user[${name}]=${value}`,
        )
        .join("&"),
    );
  for (const name of Object.keys(good)) {
    const { statusCode, body } = await signUp(name);
    expect([statusCode, body.includes("it must be a single value")], name).toEqual([422, true]);
  }
  expect((await signUp()).headers.location).toBeDefined();
}, 120_000);

import { expect, test } from "vitest";
import { routes } from "../../framework/routing/mapper.ts";
import { site } from "./site.ts";

test("resources declares seven routes under four names", () => {
  expect(site(({ resources }) => resources("boats")).table()).toEqual([
    "boats GET boats boats#index",
    "newBoat GET boats/new boats#new",
    "editBoat GET boats/[key]/edit boats#edit",
    "boat GET boats/[key] boats#show",
    "boats POST boats boats#create",
    "boat PATCH|PUT boats/[key] boats#update",
    "boat DELETE boats/[key] boats#delete",
  ]);
});

test("resource has no key and no index", () => {
  expect(site(({ resource }) => resource("profile", { except: ["delete"] })).table()).toEqual([
    "newProfile GET profile/new profiles#new",
    "editProfile GET profile/edit profiles#edit",
    "profile GET profile profiles#show",
    "profile POST profile profiles#create",
    "profile PATCH|PUT profile profiles#update",
  ]);
});

test("awkward words get usable names and paths", () => {
  const only = ["index", "show"];
  const { table } = site(({ resources }) => {
    resources("sheep", { only });
    resources("priceBands", { only });
    resources("people", { only, path: "crew", controller: "users" });
  });
  expect(table()).toEqual([
    "sheepIndex GET sheep sheep#index",
    "sheep GET sheep/[key] sheep#show",
    "priceBands GET price-bands priceBands#index",
    "priceBand GET price-bands/[key] priceBands#show",
    "people GET crew users#index",
    "person GET crew/[key] users#show",
  ]);
});

test("an unknown action in only is refused with the nearest", () => {
  expect(() => site(({ resources }) => resources("boats", { only: ["shwo"] }))).toThrow(
    expect.objectContaining({ suggestion: "Did you mean `show`?" }),
  );
});

test("a resource takes a known format, and leaves other dots to the key", () => {
  const { follow } = site(({ resources }) => resources("users"));
  expect(follow("/users.json")).toMatchObject({ action: "index", variables: { format: "json" } });
  expect(follow("/users/3.csv")?.variables).toEqual({ key: "3", format: "csv" });
  expect(follow("/users/ann@example.com")?.variables).toEqual({ key: "ann@example.com" });
  expect(follow("/users/1/")).toEqual(follow("/users/1"));
});

test("a nested resource goes under its parent's key", () => {
  const { table } = site(({ resources }) =>
    resources("boats", { only: [] }, ({ resources }) =>
      resources("legs", { only: ["index", "new", "edit"] }),
    ),
  );
  expect(table()).toEqual([
    "boatLegs GET boats/[boatKey]/legs legs#index",
    "newBoatLeg GET boats/[boatKey]/legs/new legs#new",
    "editBoatLeg GET boats/[boatKey]/legs/[key]/edit legs#edit",
  ]);
});

test("a constraint on a parent's key follows it into nested routes, and spares the child's key", () => {
  const { follow } = site(({ resources }) =>
    resources("boats", { constraints: { key: /\d+/ } }, ({ resources }) => resources("legs")),
  );
  expect(follow("/boats/1/legs/first")?.variables).toEqual({ boatKey: "1", key: "first" });
  expect(follow("/boats/one/legs/first")?.isDefault).toBe(true);
});

test("shallow leaves the parent, but not the namespace, out of routes with a key", () => {
  const { table } = site(({ namespace }) =>
    namespace("admin", ({ resources }) =>
      resources("boats", { only: [], shallow: true }, ({ resources }) =>
        resources("legs", { only: ["index", "edit"] }),
      ),
    ),
  );
  expect(table()).toEqual([
    "adminBoatLegs GET admin/boats/[boatKey]/legs admin/legs#index",
    "editAdminLeg GET admin/legs/[key]/edit admin/legs#edit",
  ]);
});

test("member and collection add actions ahead of show", () => {
  const { table } = site(({ resources }) =>
    resources("boats", { only: ["show"] }, ({ member, collection }) => {
      member(({ post }) => post("setSail"));
      collection(({ get }) => get("search"));
    }),
  );
  expect(table()).toEqual([
    "setSailBoat POST boats/[key]/set-sail boats#setSail",
    "searchBoats GET boats/search boats#search",
    "boat GET boats/[key] boats#show",
  ]);
});

test("namespace adds a URL prefix and a folder, and package only a folder", () => {
  const { table } = site(({ namespace, package: folder }) => {
    namespace("backOffice", ({ root, namespace }) => {
      root({ to: "home#index" });
      namespace("v1", ({ get }) => get({ name: "stats", to: "reports#stats" }));
    });
    folder("shop", ({ get }) => get({ name: "cart", to: "carts#show" }));
  });
  expect(table()).toEqual([
    "backOfficeRoot GET back-office backOffice/home#index",
    "backOfficeV1Stats GET back-office/v1/stats backOffice/v1/reports#stats",
    "shopCart GET cart shop/carts#show",
  ]);
});

test("wildcard serves its namespace, by GET unless told otherwise", () => {
  const { follow, target } = site(({ namespace }) => {
    namespace("admin", ({ wildcard }) => wildcard());
    namespace("api", ({ wildcard }) => wildcard({ methods: ["get", "post"] }));
  });
  expect(follow("/admin/users/edit/3")).toMatchObject({
    controller: "admin/users",
    action: "edit",
    isDefault: true,
  });
  expect(target("/admin/users/edit/3", "POST")).toBeUndefined();
  expect(target("/api/users/edit/3", "POST")).toBe("api/users#edit");
});

test("only and except take one action, as they do in a controller", () => {
  const actionsOf = (options) =>
    routes(({ resource }) => resource("boat", options), { defaultRoutes: false }).declarations.map(
      ({ action }) => action,
    );
  expect(actionsOf({ only: "show" })).toEqual(["show"]);
  expect(actionsOf({ except: "show" })).toEqual(["new", "edit", "create", "update", "delete"]);
});

test("a resource's name is inflected as a model's is", () => {
  const { declarations } = routes(({ resource }) => resource("feedback", { only: "show" }));
  expect(declarations[0]).toMatchObject({ controller: "feedback" });
});

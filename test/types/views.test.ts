import { afterAll, expect, it } from "vitest";
import { startApp } from "../support/app.ts";
import { controller, routesFile } from "../support/sources.ts";
import { unmetTypeExpectations } from "../support/typecheck.ts";
import { fleetFiles } from "../view/forms/fleet.ts";

/** Each is markup that must compile, or markup with a part of the error that it must give. */
const cases = [
  `<h.TextField objectName="ship" property="name" class="wide" autofocus data-role="x" aria-label="Name" labelClass="a" />`,
  [`<h.TextField objectName="ship" property="name" colour="red" />`, "'colour' does not exist"],
  [`<h.TextField objectName="ship" property="name" value="x" />`, "'value' does not exist"],
  [`<h.TextField objectName="ship" property="name" type="password" />`, `"password"`],
  [`<h.TextField objectName="ship" property="name" labelPlacement="above" />`, `"above"`],
  [`<h.TextField objectName="ship" property="name" onClick={() => {}} />`, "'onClick' does not exist"],
  [`<h.TextField objectName="ship" property="emial" />`, `Did you mean '"email"'?`],
  [`<h.CheckBox objectName="ship" property="unheardOf" />`, `"isActive" | "isListed"`],
  [`<h.TextField objectName="ship" />`, "'property' is missing"],
  [`<h.TextField objectName="title" property="name" />`, `"title"`],
  `<h.TextField objectName="slim" property="name" />`,
  [`<h.TextField objectName="slim" property="email" />`, `"email"`],
  `<h.TextField objectName="maybe" property="name" />`,
  `<h.TextField objectName="dock.boat" property="name" />`,
  `<h.TextField objectName="ship.flag" property="country" />`,
  [`<h.TextField objectName="dock.boat" property="country" />`, `"country"`],
  "{ports.map((_, index) => <h.TextField objectName={`ports[${index + 1}]`} property='name' />)}",
  [`<h.TextField objectName="ports[1]" property="email" />`, `"email"`],

  `<h.CheckBox objectName="ship" property="isListed" />`,
  [`<h.CheckBox objectName="ship" property="name" />`, `"name"`],
  [`<h.CheckBox objectName="ship" property="_delete" />`, `"_delete"`],
  `<h.DateSelect objectName="ship" property="departsAt" order={["day", "month"]} />`,
  [`<h.DateSelect objectName="ship" property="seats" />`, `"seats"`],
  [`<h.DateSelect objectName="ship" property="name" />`, `"name"`],
  [`<h.DateSelect objectName="ship" property="builtOn" order={["hour"]} />`, `"hour"`],
  [`<h.DateField objectName="ship" property="departsAt" />`, `"departsAt"`],
  [`<h.TimeSelect objectName="ship" property="builtOn" />`, `"builtOn"`],
  `<h.NumberField objectName="ship" property="price" min={0} />`,
  [`<h.NumberField objectName="ship" property="name" />`, `"name"`],
  [`<h.EmailField objectName="ship" property="price" />`, `"price"`],
  `<h.PasswordField objectName="ship" property="password" />`,
  `<h.FileField objectName="ship" property="manual" permitted accept="application/pdf" />`,
  [`<h.FileField objectName="ship" property="name" />`, `"name"`],
  [`<h.TextArea objectName="ship" property="photo" />`, `"photo"`],
  [`<h.RadioButton objectName="ship" property="size" />`, "'tagValue' is missing"],

  `<h.Select objectName="ship" property="portId" options={ports} valueField="id" textField="name" />`,
  `<h.Select objectName="ship" property="size" options={{ s: "Small" }} />`,
  `<h.Select objectName="ship" property="isActive" options={[[true, "Yes"], [false, "No"]]} />`,
  [`<h.Select objectName="ship" property="portId" options={ports} textField="title" />`, `"title"`],
  [`<h.Select objectName="ship" property="portId" options={ports} valueField="save" />`, `"save"`],
  [`<h.SelectTag name="p" options={[{ id: 1 }]} valueField="key" />`, `"key"`],
  [`<h.CheckBoxGroup objectName="ship" property="name" options={["a"]} />`, `"name"`],

  `<h.TextField objectName="ship" association="flag" property="country" />`,
  `<h.CheckBox objectName="ship" association="legs" position={1} property="_delete" />`,
  `<h.TextField objectName="ship" association={["legs", "stops"]} position={[1, 2]} property="place" />`,
  [
    `<h.TextField objectName="ship" association={["legs", "stops"]} position={[1, 2]} property="miles" />`,
    `"miles"`,
  ],
  [`<h.TextField objectName="ship" association="legs" property="miles" />`, "'position' is missing"],
  [`<h.TextField objectName="ship" association="legs" position={1} property="name" />`, `"name"`],
  [`<h.TextField objectName="ship" association="port" property="name" />`, `"port"`],
  `<h.HasManyCheckBox objectName="ship" association="berths" keys={[ship.id, 1]} />`,
  [`<h.HasManyCheckBox objectName="ship" association="flag" keys={1} />`, `"flag"`],
  `<h.HasManyRadioButton objectName="ship" association="berths" keys={[1, 1]} property="side" tagValue="a" />`,
  [
    `<h.HasManyRadioButton objectName="ship" association="berths" keys={1} property="miles" tagValue="a" />`,
    `"miles"`,
  ],

  `<h.Errors objectName="ship" showDuplicates={false} />`,
  `<h.Errors objectName="ship" association="legs" position={1} property="miles" />`,
  [`<h.Errors objectName="ship" property="nmae" />`, `"nmae"`],
  [`<h.ErrorMessageOn objectName="ship" />`, "'property' is missing"],
  [`<h.ErrorMessagesFor objectName="shop" />`, `"shop"`],

  `<Fields ship={ship} />`,
  [`<Fields />`, "'ship' is missing"],
  [`<Fields ship={ports[0]} />`, "Port"],
  `<h.IncludePartial partial="row" name="a" current={1} cache={5} layout="row" />`,
  `<h.IncludePartial partial="/ships/row" objects={ports} spacer={<hr />} />`,
  `<h.IncludePartial partial={Row} object={ports[0]} mark="!" />`,
  `<h.IncludePartial partial={Row} current={1} dataFunction={async () => ({ name: "a" })} />`,
  `<h.IncludePartial partial={ports} />`,
  `<h.IncludePartial partial="port" objects={ports} />`,
  `<h.IncludePartial partial={(_: { home: Port }) => null} objects={ports} as="home" />`,
  `<h.IncludePartial partial={(_: { group: Port[] }) => null} objects={ports} group="name" />`,
  [`<h.IncludePartial partial={(_: { home: Port }) => null} objects={ports} />`, "'home' is missing"],
  [`<h.IncludePartial partial="rows" />`, `"rows"`],
  [`<h.IncludePartial partial="row" current={1} />`, "'name' is missing"],
  [`<h.IncludePartial partial={Row} objects={[{ name: 1 }]} />`, "'name' is missing"],
  [`<h.IncludePartial partial={Row} objects={ports} mrak="!" />`, "'mrak' does not exist"],
  [`<h.IncludePartial partial={Row} objects={ports} group="city" />`, `"city"`],

  `<h.PaginationLinks route="paged" params={{ q: h.params.q }} class="page" />`,
  [`<h.PaginationLinks route="paged" name="p" />`, "'page' is missing"],
  [`<h.PaginationLinks action="lsit" />`, `"lsit"`],
  `{h.pagination().totalPages.toFixed()}`,
  [`<h.LinkTo action="add" hreff="/" />`, "'hreff' does not exist"],
  [`<h.ImageTag source="a.png" src="b.png" />`, "'src' does not exist"],
];

const lines = cases.map((each) =>
  typeof each === "string" ? each : `{/* error: ${each[1]} */}\n${each[0]}`,
);

const app = await startApp({
  files: {
    ...fleetFiles,
    ...routesFile(
      `map.addRoute({ name: "paged", pattern: "list/[page]", controller: "ships", action: "edit" });`,
    ),
    ...controller(
      "Ships",
      `add() { return { ship: Ship.new() }; }
      async edit() {
        return {
          title: "Edit",
          ship: await Ship.findByKeyOrFail(1, { include: ["flag", "berths", "legs(stops)"] }),
          slim: await Ship.findByKeyOrFail(1, { select: ["id", "name"] }),
          maybe: await Ship.findOne(),
          dock: { boat: Ship.new() },
          ports: await Port.findAll(),
        };
      }`,
      `import { Port } from "../models/Port"; import { Ship } from "../models/Ship";`,
    ),
    "app/config/settings.ts": `import { set } from "ts-wheels";
set({ functionName: "textField", labelPlacement: "before", class: "input" });
set({ functionName: "errorMessagesFor", showDuplicates: false });
// error: "above"
export const wrong = () => set({ functionName: "textField", labelPlacement: "above" });`,
    "app/views/ships/add.tsx": `import { view } from "ts-wheels";
import Fields from "./_fields";
export default view("ships/add", ({ ship }) => <Fields ship={ship} />);`,
    "app/views/ships/_fields.tsx": `import { partial } from "ts-wheels";
export default partial("ships/add", (_, h) => [
  <h.TextField objectName="ship" property="name" />,
  <h.IncludePartial partial="row" name="a" current={1} />,
  // error: "nmae"
  <h.TextField objectName="ship" property="nmae" />,
]);`,
    "app/views/ships/_row.tsx": `import { partial } from "ts-wheels";
export default partial((props: { name: string; current: number; mark?: string }) => props.name);`,
    "app/views/ships/_port.tsx": `import { partial } from "ts-wheels";
import type { Port } from "../../models/Port";
export default partial((_: { port: Port }, h) => <h.TextField objectName="port" property="name" />);`,
    "app/views/ships/edit.tsx": `import { view } from "ts-wheels";
import type { Port } from "../../models/Port";
import Fields from "./_fields";
import Row from "./_row";
export default view("ships/edit", ({ ship, ports }, h) => <>
${lines.join("\n")}
</>);`,
  },
});
afterAll(app.close);

it("accepts each right use of a helper, and refuses each wrong one at its line", async () => {
  expect(await unmetTypeExpectations(app.root)).toEqual([]);
});

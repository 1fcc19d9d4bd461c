import { controller, settingsFile } from "../support/sources.ts";
import { fleetFiles } from "../view/forms/fleet.ts";

const POLICY =
  "default-src 'none'; script-src 'self'; form-action 'self'; base-uri 'none'; require-trusted-types-for 'script'";

const ships = controller(
  "Ships",
  `
  static override init() {
    this.protectsFromForgery();
    this.filters({ through: (ships) => void ships.reply.header("content-security-policy", "${POLICY}") });
  }

  async seed() {
    if ((await Port.count()) === 0) for (const name of ["Bodø", "Oslo", "Vardø"]) await Port.create({ name });
    const ship = await Ship.create(this.params.key === "blank" ? { name: "Blank" } : {
      name: \`<b>"Fram" & Søn 🚢</b>\`, email: "fram@example.com", website: "https://example.com/?a=1&b=2",
      phone: "+47 555", keywords: " ice\\nberg ", token: "a\\"b", size: "large", notes: "\\nOne\\n</textarea>\\r\\nTwo ",
      registration: "3f2504e0-4f89-41d3-9a0c-0305e82c3301", status: "atSea", portId: 2, seats: 0,
      serial: 9007199254740993n, price: "19.90", draught: 0.1 + 0.2, isActive: true, isListed: false,
      builtOn: "1892-10-26", soldOn: "1935-02-28", opensAt: "08:05:09", closesAt: "00:07:00",
      // The first is in the hour that Oslo's clocks show twice.
      departsAt: new Date("2024-10-27T01:30:00.250Z"), arrivesAt: new Date("2024-07-10T22:30:05.125Z"),
      inspectedAt: new Date("2023-01-15T11:00:07Z"), formats: ["SD"], decks: ["lower", 2, "upper"],
      extras: { masts: 3, motto: "<&>" }, photo: Buffer.from([0, 255]),
    });
    for (const destination of ["Tromsø", "Kirkenes"]) await Leg.create({ shipId: ship.id, destination });
    await Flag.create({ shipId: ship.id, country: "Norway" });
    await Berth.create({ shipId: ship.id, portId: 1 });
    return this.renderText(String(ship.id));
  }

  /** The ship as it is stored, with its children. */
  async stored() {
    const ship = await this.load();
    const legs = ship.legs.toSorted((one, other) => one.id - other.id);
    return this.renderText(JSON.stringify({ ...ship.toJSON(), legs, photo: ship.photo?.toString("hex") ?? null }));
  }

  async edit() {
    return { ship: await this.load(), ports: await Port.findAll({ order: "name" }) };
  }

  async update() {
    const { ship, ports } = await this.edit();
    if (!(await ship.update(this.params.ship))) return this.renderPage({ action: "edit", status: 422 }, { ship, ports });
    this.flashInsert({ success: "Saved." });
    return this.redirectTo({ action: "edit", key: ship });
  }

  async voyage() {
    const { ship, ports } = await this.edit();
    ship.legs.sort((one, other) => one.id - other.id).push(Leg.new(), Leg.new());
    return { ship, ports };
  }

  async plan() {
    const { ship, ports } = await this.edit();
    ship.legs.sort((one, other) => one.id - other.id);
    if (!(await ship.update(this.params.ship))) return this.renderPage({ action: "voyage", status: 422 }, { ship, ports });
    return this.redirectTo({ action: "voyage", key: ship });
  }

  private load() {
    return Ship.findByKeyOrFail(this.params.key, { include: ["flag", "legs", "berths"] });
  }`,
  ["Berth", "Flag", "Leg", "Port", "Ship"]
    .map((name) => `import { ${name} } from "../models/${name}";`)
    .join("\n"),
);

/** An application with a form for every column of a ship, and one for its children. */
export const formsApp = {
  ...fleetFiles,
  ...ships,
  ...settingsFile({ timeZone: "Europe/Oslo", showDebugInformation: false }),
  "app/views/layout.tsx": `import { layout } from "ts-wheels";
export default layout((_, h) => (
  <html lang="en">
    <head><meta charset="utf-8" /><title>Fleet</title><h.WheelsScriptTag /></head>
    <body><main><h1>Fleet</h1><h.FlashMessages /><h.ContentForLayout /></main></body>
  </html>
));`,
  "app/views/ships/edit.tsx": `import { view } from "ts-wheels";
export default view("ships/edit", ({ ship, ports }, h) => (
  <h.StartFormTag action="update" key={ship} method="patch" multipart>
    <h.Errors objectName="ship" />
    <h.HiddenField objectName="ship" property="id" />
    <h.HiddenField objectName="ship" property="lockVersion" />
    <h.HiddenField objectName="ship" property="token" />
    <h.TextField objectName="ship" property="name" />
    <h.Errors objectName="ship" property="name" />
    <h.EmailField objectName="ship" property="email" />
    <h.UrlField objectName="ship" property="website" />
    <h.TelField objectName="ship" property="phone" />
    <h.SearchField objectName="ship" property="keywords" />
    <h.PasswordField objectName="ship" property="password" autocomplete="new-password" />
    <h.TextArea objectName="ship" property="notes" labelPlacement="before" />
    <h.TextField objectName="ship" property="registration" />
    <h.RadioButton objectName="ship" property="size" tagValue="small" />
    <h.RadioButton objectName="ship" property="size" tagValue="large" />
    <h.Select objectName="ship" property="status" options={["inPort", "atSea"]} />
    <h.Select objectName="ship" property="portId" options={ports} textField="name" includeBlank />
    <h.TextField objectName="ship" property="seats" />
    <h.NumberField objectName="ship" property="serial" />
    <h.NumberField objectName="ship" property="price" />
    <h.NumberField objectName="ship" property="draught" />
    <h.CheckBox objectName="ship" property="isActive" />
    <h.CheckBox objectName="ship" property="isListed" labelPlacement="after" />
    <h.DateField objectName="ship" property="builtOn" />
    <h.DateSelect objectName="ship" property="soldOn" />
    <h.TimeField objectName="ship" property="opensAt" />
    <h.TimeSelect objectName="ship" property="closesAt" minuteStep={15} twelveHour />
    <h.DateTimeField objectName="ship" property="departsAt" />
    <h.DateTimeSelect objectName="ship" property="arrivesAt" />
    <h.DateSelect objectName="ship" property="inspectedAt" />
    <h.TimeSelect objectName="ship" property="inspectedAt" order={["hour", "minute"]} />
    <h.CheckBoxGroup objectName="ship" property="formats" options={["SD", "HD"]} />
    <h.Select objectName="ship" property="decks" options={["upper", "main", "lower"]} multiple />
    <h.TextArea objectName="ship" property="extras" />
    <h.FileField objectName="ship" property="photo" />
    <h.SubmitTag disable="Saving…" confirm="Save?" />
  </h.StartFormTag>
));`,
  "app/views/ships/voyage.tsx": `import { view } from "ts-wheels";
export default view("ships/voyage", ({ ship, ports }, h) => (
  <h.StartFormTag action="plan" key={ship}>
    <h.TextField objectName="ship" property="name" />
    <h.TextField objectName="ship" association="flag" property="country" />
    {ship.legs.map((leg, index) => (
      <fieldset>
        <legend>Leg {index + 1}</legend>
        <h.TextField objectName="ship" association="legs" position={leg} property="destination" />
        <h.TextField objectName="ship" association="legs" position={leg} property="miles" />
        <h.Errors objectName="ship" association="legs" position={leg} property="miles" />
        <h.CheckBox objectName="ship" association="legs" position={leg} property="_delete" label="Remove" />
      </fieldset>
    ))}
    {ports.map((port) => (
      <h.HasManyCheckBox objectName="ship" association="berths" keys={[ship.id, port.id]} label={port.name} />
    ))}
    <h.ButtonTag disable confirm="Save?" />
  </h.StartFormTag>
));`,
};

import { set } from "ts-wheels";

// These hold in every environment. A folder such as production/ holds the settings of one.
set({ timeZone: "UTC" });
set({ functionName: "findAll", perPage: 25 });

import { set } from "ts-wheels";

set({ applicationName: "tutorial", dataSourceName: "tutorial" });

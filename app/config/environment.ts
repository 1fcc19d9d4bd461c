import { set } from "ts-wheels";

// WHEELS_ENV and NODE_ENV=production override this.
set({ environment: "design" });

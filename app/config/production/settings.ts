import { set } from "ts-wheels";

// The site's address, for links in mail. Secrets belong in environment variables, not here.
set({ baseUrl: process.env.BASE_URL });

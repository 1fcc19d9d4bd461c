import { wheels } from "ts-wheels/server";

export default wheels(import.meta.url);

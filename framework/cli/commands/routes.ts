import type { Command } from "commander";
import type { Route } from "../../routing/route.ts";
import { currentCode } from "../current-project.ts";

export function addRoutesCommand(wheels: Command): void {
  wheels
    .command("routes [filter]")
    .description("list the routes in the order they are tried, or those that contain some text")
    .action(async (filter = "") => {
      const rows = (await currentCode()).router().routes.map(cellsOf);
      const matching = rows.filter((cells) => cells.join(" ").toLowerCase().includes(filter.toLowerCase()));
      console.log(
        matching.length > 0
          ? table([["Name", "Method", "Path", "Action"], ...matching])
          : "No route matches.",
      );
    });
}

function cellsOf({ name, methods, pattern, folder, controller, action, variables }: Route): string[] {
  const target = `${controller ?? `${folder}[controller]`}#${action ?? (variables.includes("action") ? "[action]" : "index")}`;
  return [name ?? "", methods ? [...methods].join(" ") : "any", `/${pattern.replace(/^\//, "")}`, target];
}

function table(rows: readonly string[][]): string {
  const widthOf = (column: number): number => Math.max(...rows.map((cells) => cells[column]?.length ?? 0));
  return rows
    .map((cells) =>
      cells
        .map((cell, column) => cell.padEnd(widthOf(column)))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

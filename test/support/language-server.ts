import { spawn } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { tsc } from "./typecheck.ts";

/** Starts TypeScript's language server on a project, as an editor would. */
export async function startLanguageServer(root) {
  const server = spawn(process.execPath, [tsc, "--lsp", "--stdio"], {
    cwd: root,
    stdio: ["pipe", "pipe", "ignore"],
  });
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.onRequest(() => null);
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: pathToFileURL(root).href,
    capabilities: {},
  });
  await connection.sendNotification("initialized", {});

  return {
    /** The completions offered at the `‸` in a file's unsaved text. */
    async completions(file, marked) {
      const uri = pathToFileURL(join(root, file)).href;
      const lines = marked.slice(0, marked.indexOf("‸")).split("\n");
      const position = { line: lines.length - 1, character: lines.at(-1).length };
      const languageId = file.endsWith(".tsx") ? "typescriptreact" : "typescript";
      await connection.sendNotification("textDocument/didOpen", {
        textDocument: { uri, languageId, version: 1, text: marked.replace("‸", "") },
      });
      const list = await connection.sendRequest<{ items: { label: string }[] } | null>(
        "textDocument/completion",
        { textDocument: { uri }, position },
      );
      await connection.sendNotification("textDocument/didClose", { textDocument: { uri } });
      return (list?.items ?? []).map(({ label }) => label).sort();
    },
    close() {
      connection.dispose();
      server.stdin.end();
      server.kill();
    },
  };
}

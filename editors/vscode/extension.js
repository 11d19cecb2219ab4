// Starts `calc-lr lsp` for the languages that `package.json` lists.
"use strict";

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @param {vscode.ExtensionContext} context */
async function start(context) {
  /** @type {{ id: string }[]} */
  const languages = context.extension.packageJSON.contributes.languages;
  const command = vscode.workspace.getConfiguration("calc-lr").get("path", "calc-lr");
  client = new LanguageClient(
    "calc-lr",
    { command, args: ["lsp"] },
    {
      documentSelector: languages.map(({ id }) => ({ language: id })),
      synchronize: { configurationSection: "calc-lr" },
    },
  );
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage("calc-lr could not be started. Install it, or name it in the setting calc-lr.path.");
  }
}

async function deactivate() {
  if (client?.isRunning()) await client.dispose();
}

/** @param {vscode.ExtensionContext} context */
async function activate(context) {
  const restart = vscode.workspace.onDidChangeConfiguration(async (change) => {
    if (!change.affectsConfiguration("calc-lr.path")) return;
    await deactivate();
    await start(context);
  });
  context.subscriptions.push(restart);
  await start(context);
}

module.exports = { activate, deactivate };

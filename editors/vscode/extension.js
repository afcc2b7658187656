// @ts-check
// Starts `psq lsp` and connects VS Code to it.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** The files that a script can name, whose changes on disk may change its diagnostics. */
const NAMED_FILES = "**/*.{psq,json,dot,gv,graphml,xml,gml,gexf,gxl,gst,cyjs,csv,tsv,nodes,edges,edgelist,el,ncol,adjlist,net,paj,mtx,mm,sif,gp2,host,gz}";

/** @type {LanguageClient | undefined} */
let client;

/**
 * @param {vscode.ExtensionContext} context
 * @returns {Promise<void>}
 */
async function activate(context) {
  const watcher = vscode.workspace.createFileSystemWatcher(NAMED_FILES);
  const log = vscode.window.createOutputChannel("psq");
  const restart = () => deactivate().then(() => start(watcher, log));
  context.subscriptions.push(
    watcher,
    log,
    vscode.commands.registerCommand("psq.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("psq.path")) restart();
    }),
  );
  await start(watcher, log);
}

/**
 * @param {vscode.FileSystemWatcher} fileEvents
 * @param {vscode.OutputChannel} outputChannel
 * @returns {Promise<void>}
 */
async function start(fileEvents, outputChannel) {
  const command = vscode.workspace.getConfiguration("psq").get("path", "psq");
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "psq" }));
  const options = { documentSelector, outputChannel, synchronize: { fileEvents } };
  client = new LanguageClient("psq", { command, args: ["lsp"] }, options);
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage("Cannot start psq. Install it, or give its place in the setting psq.path.");
  }
}

/** @returns {Promise<void>} */
async function deactivate() {
  if (client?.isRunning()) await client.stop();
}

module.exports = { activate, deactivate };

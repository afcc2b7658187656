// Runs the grammar through VS Code's own tokenizer. `PSQ` names the program, whose parser is the judge.

const assert = require("node:assert");
const { spawn } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const rpc = require("vscode-jsonrpc/node");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const ROOT = path.join(__dirname, "../../..");

// The letters of colours.txt.
const LETTERS = [
  ["comment", "/"],
  ["string.quoted", "s"],
  ["constant.character", "s"],
  ["string.unquoted", "l"],
  ["storage.modifier.mark", "m"],
  ["storage", "k"],
  ["keyword.control", "k"],
  ["keyword.operator.word", "k"],
  ["entity.name.function", "f"],
  ["entity.name.type", "g"],
  ["entity.other.attribute-name", "a"],
  ["variable.other", "n"],
  ["variable.parameter", "v"],
  ["constant.numeric", "d"],
  ["constant.language", "c"],
  ["support.function", "b"],
  ["keyword.operator", "."],
  ["punctuation", "."],
];

async function loadGrammar() {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")).buffer);
  const file = path.join(__dirname, "../syntaxes/psq.tmLanguage.json");
  const loadGrammar = async () => textmate.parseRawGrammar(fs.readFileSync(file, "utf8"), file);
  return new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar }).loadGrammar("source.psq");
}

const grammar = loadGrammar();

// For each line, a letter for each character; `?` where it has no colour.
async function colours(lines) {
  const tokenizer = await grammar;
  let state = textmate.INITIAL;
  const result = lines.map((line) => {
    const { tokens, ruleStack } = tokenizer.tokenizeLine(line, state);
    state = ruleStack;
    const letter = (scope) => LETTERS.find(([prefix]) => scope.startsWith(prefix))?.[1] ?? "?";
    return tokens.map((token) => letter(token.scopes.at(-1)).repeat(token.endIndex - token.startIndex)).join("");
  });
  assert.equal(state.depth, 1, "something is still open at the end");
  return result;
}

test("awkward text", async () => {
  const lines = fs.readFileSync(path.join(ROOT, "editors/colours.txt"), "utf8").match(/^[^#\n].*/gm);
  const [script, expected] = [0, 1].map((half) => lines.filter((_, index) => index % 2 === half));
  (await colours(script)).forEach((found, row) => {
    assert.equal(expected[row].replace(/\S/g, (_, column) => found[column]), expected[row], `${script[row]}\n${found}`);
  });
});

test("in the examples all is coloured, and as a name just where the parser finds one", async (context) => {
  const server = spawn(process.env.PSQ ?? "psq", ["lsp"]);
  context.after(() => server.kill());
  const connection = rpc.createMessageConnection(server.stdout, server.stdin);
  connection.listen();
  await connection.sendRequest("initialize", { capabilities: {} });
  const folder = path.join(ROOT, "examples");
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".psq"));
  assert.ok(names.length > 0);
  for (const name of names) {
    const text = fs.readFileSync(path.join(folder, name), "utf8");
    const textDocument = { uri: `untitled:${name}`, languageId: "psq", version: 1, text };
    await connection.sendNotification("textDocument/didOpen", { textDocument });
    const lines = text.split("\n");
    for (const [line, letters] of (await colours(lines)).entries()) {
      for (const { 0: piece, index: character } of lines[line].matchAll(/[\p{L}\p{N}_]+|\S/gu)) {
        const [letter, where] = [letters[character], `\`${piece}\` in ${name}, line ${line + 1}`];
        assert.notEqual(letter, "?", where);
        if (letter === "s" || !/[\p{L}\p{N}_]/u.test(piece)) continue;
        const position = { line, character };
        const range = await connection.sendRequest("textDocument/prepareRename", { textDocument, position });
        assert.equal("fgnv".includes(letter), range !== null, `${where} is coloured as ${letter}`);
      }
    }
  }
});

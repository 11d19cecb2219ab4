// Colours text with the engine that VS Code uses.
"use strict";

const assert = require("node:assert/strict");
const { readFileSync, readdirSync } = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

/** @type {(file: string) => string} */
const read = (file) => readFileSync(path.join(__dirname, "..", file), "utf8");
/** @type {{ scopeName: string, path: string }[]} */
const grammars = JSON.parse(read("package.json")).contributes.grammars;

const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: async (scope) => {
    const file = grammars.find((grammar) => grammar.scopeName === scope)?.path;
    return file === undefined ? null : textmate.parseRawGrammar(read(file), file);
  },
});

/**
 * The text with each coloured token as `‹scope text›`, and how many constructs are still open at its end.
 * @param {string} language
 * @param {string} text
 */
async function colour(language, text) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert(grammar);
  let state = textmate.INITIAL;
  const lines = text.split("\n").map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const shown = tokens.map(({ startIndex, endIndex, scopes }) => {
      const [scope, token] = [scopes[scopes.length - 1], line.slice(startIndex, endIndex)];
      return /^(source|meta)\./.test(scope) ? token : `‹${scope} ${token}›`;
    });
    return shown.join("").replace(/‹(\S+) [^›]*›(?:‹\1 [^›]*›)+/g, (run, scope) => run.replaceAll(`›‹${scope} `, ""));
  });
  return { coloured: lines.join("\n"), open: state.depth - 1 };
}

/** Each is the coloured text. The plain text is what remains without the marks. */
const samples = {
  calc: String.raw`‹keyword.other func› ‹entity.name.function half›(‹storage.type real› ‹variable.other x1›) ‹comment.line // "if"›
‹keyword.control if› ‹variable.other iffy› ‹keyword.operator ≤› ‹constant.numeric .5e-3› ‹keyword.operator.word or› ‹constant.language true› ‹comment.block /* end›
‹comment.block */› ‹keyword.other write› ‹string.quoted.double "# a›‹constant.character.escape \"›‹string.quoted.double "› ‹comment.line # end›`,
  bnf: String.raw`‹keyword.other.directive %token› ‹variable.other.enummember id› ‹string.regexp /[#"]\/+/› ‹comment.line # names›
‹keyword.other.directive %left› + ||
‹entity.name.function E'› ‹keyword.operator ->› + T' E' a#b ‹keyword.operator |› ‹string.quoted "|"› ‹string.quoted '#'› ‹keyword.operator |› ‹constant.language ε›
‹entity.name.function <a term>› ‹keyword.operator ::=› - x ‹keyword.other.directive %prec› +`,
  ebnf: `‹entity.name.function List› ‹keyword.operator →› ‹keyword.operator (›x ‹string.quoted "*"›‹keyword.operator )*› ‹keyword.operator [›y‹keyword.operator ]›`,
  ag: `‹entity.name.function E› ‹keyword.operator ->› if E₁ { ‹entity.name.function E›.‹variable.other.property val› ‹keyword.operator :=› ‹support.function put›({}, ‹string.quoted.double "}"›, ‹constant.numeric 1.5›) ‹comment.line # }›
  ‹keyword.control require› ‹entity.name.function E₁›.‹variable.other.property ok› } if ‹string.quoted "{"›`,
  lalrpop: String.raw`‹keyword.other use› a::{b, match};
‹storage.modifier.attribute #[inline]› ‹comment.block /* /* */ */›
‹keyword.other pub› ‹entity.name.function List›<T>: Vec<T> = {
    <‹keyword.other mut› ‹variable.parameter v›:T‹keyword.operator +›> ‹string.regexp r#"\""#› ‹keyword.operator =>› f(a * b, ‹string.quoted.single ')'›, match),
    ‹keyword.other @L› ‹string.quoted.double "=>"›‹keyword.operator ?›,
};`,
  yacc: `‹keyword.other.section %{› a %token ‹keyword.other.section %}›
‹keyword.other.directive %token› ‹storage.type <n>› NUM ‹constant.numeric 300›
‹keyword.other.section %%›
‹entity.name.function sum›‹keyword.operator :› sum ‹string.quoted.single '{'› { if (a | b) { ‹variable.language $$› = ‹string.quoted.double "}"›; } } ‹keyword.operator |› ‹keyword.other.directive %empty›
‹keyword.other.section %%›
label: a | b ‹comment.block /* c */›`,
};

for (const [language, sample] of Object.entries(samples)) {
  test(`${language} is coloured`, async () => {
    assert.equal((await colour(language, sample.replace(/‹\S+ |›/g, ""))).coloured, sample);
  });
}

test("every keyword of calc.lalrpop is coloured as one", async () => {
  const tokens = read("../../grammar/calc.lalrpop").split("match {")[1].split("} else {")[0];
  const keywords = [...tokens.matchAll(/"([a-z]+)",/g)].map((found) => found[1]);
  assert(keywords.length > 20);
  for (const keyword of keywords) {
    assert.match((await colour("calc", keyword)).coloured, /^‹(keyword|storage|constant)\./);
  }
});

test("nothing is left open at the end of the project's own files", async () => {
  for (const folder of ["examples", "grammar", "grammar/textbook"]) {
    for (const name of readdirSync(path.join(__dirname, "../../..", folder))) {
      const language = path.extname(name).slice(1);
      if (!(language in samples)) continue;
      assert.equal((await colour(language, read(`../../${folder}/${name}`))).open, 0, name);
    }
  }
});

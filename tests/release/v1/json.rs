//! The keys of every JSON result, and the type of each.

use serde_json::Value;

use crate::run;

const DIAGNOSTIC: &str = "file:s line:n column:n end_line:n end_column:n severity:s code:s message:s help:?";
const TREE: &str = "label:s children:a";
const STEP: &str = "action:s stack:a states:a input:a line:?";

/// A command, a pointer into its result, and the keys there: string, number, boolean, array, object, or any.
const KEYS: &[(&str, &str, &str)] = &[
    ("check refused.calc", "", DIAGNOSTIC),
    ("show tokens good.calc", "/tokens/0", "kind:s text:s line:n column:n"),
    ("show trace good.calc", "", "method:s accepted:b"),
    ("show trace good.calc", "/steps/0", STEP),
    ("show parse-tree good.calc", "", TREE),
    ("show tree good.calc", "/children/0", TREE),
    ("show types good.calc", "/children/0", "label:s children:a notes:a"),
    ("show postfix good.calc", "", "postfix:a"),
    ("show bytecode good.calc", "/instructions/0", "address:n op:s operands:s line:?"),
    ("grammar check @pairs", "", "ok:b method:s classes:o conflicts:a attributes:? diagnostics:a"),
    ("grammar check @pairs", "/classes", "lr0:b slr1:b lalr1:b lr1:b ll1:b"),
    (
        "grammar check @ambiguous-expr",
        "/conflicts/0",
        "kind:s lookahead:s ambiguous:b example:a lookaheads:a point:n sentences:a derivations:a remedy:s",
    ),
    ("grammar check @ambiguous-expr", "/conflicts/0/derivations/0/0", "head:s body:a"),
    ("grammar check @ambiguous-expr", "/conflicts/0/diagnostic", DIAGNOSTIC),
    ("grammar check @circular", "/diagnostics/0", DIAGNOSTIC),
    (
        "grammar check @circular",
        "/attributes",
        "synthesized:a inherited:a s_attributed:b l_attributed:b reason:s",
    ),
    ("grammar sets @pairs", "", "nullable:a first:o follow:o"),
    ("grammar states @pairs", "", "method:s"),
    ("grammar states @pairs", "/states/0", "state:n items:a transitions:o conflicts:a"),
    ("grammar states @pairs", "/states/0/items/0", "item:s kernel:b lookaheads:a"),
    ("grammar table @pairs", "", "method:s"),
    ("grammar table @pairs", "/productions/0", "number:n production:s"),
    ("grammar table @pairs", "/states/0", "state:n action:o goto:o conflicts:a"),
    ("grammar table @pairs --method ll1", "/states/0", "nonterminal:s predict:o conflicts:a"),
    ("grammar trace @pairs -e bb", "", "method:s accepted:b"),
    ("grammar trace @pairs -e bb", "/steps/0", STEP),
    ("grammar trace @pairs -e bb --derivation", "/forms/0", "form:s symbols:a"),
    ("grammar trace @pairs -e bb --derivation", "/forms/0/handle", "start:n end:n production:s"),
    ("grammar parse @pairs -e bb", "/children/0/children/0", "label:s text:s children:a"),
    ("grammar parse @pairs -e b", "", "method:s accepted:b expected:a"),
    ("grammar parse @pairs -e b", "/error", DIAGNOSTIC),
    ("grammar coverage @pairs -e bb", "", "used:n total:n percent:n"),
    ("grammar coverage @pairs -e bb", "/unused/0", "line:n column:n rule:s alternative:s"),
    ("grammar generate @pairs", "", "sentences:a"),
    ("grammar transform @pairs", "", "grammar:s"),
    ("grammar descent @pairs", "", "source:s"),
    ("grammar list", "/grammars/0", "name:s file:s summary:s"),
    ("grammar list pairs", "", "grammar:s"),
    ("grammar eval @value -e 1", "/attributes", "val:n"),
    ("grammar eval @value -e 1 --view tree", "", "label:s children:a notes:a"),
    ("grammar eval @value -e 1 --view graph", "/order/0", "attribute:s place:s needs:a"),
    ("grammar eval @value -e 1 --view trace", "/steps/0", "action:s values:a"),
];

#[test]
fn every_key_is_there_with_its_type() {
    for (command, pointer, keys) in KEYS {
        let result: Value = serde_json::from_str(&run(&format!("{command} --format json")).out).unwrap();
        for (key, kind) in keys.split(' ').map(|entry| entry.split_once(':').unwrap()) {
            let fits = result.pointer(&format!("{pointer}/{key}")).is_some_and(|value| match kind {
                "s" => value.is_string(),
                "n" => value.is_number(),
                "b" => value.is_boolean(),
                "a" => value.is_array(),
                "o" => value.is_object(),
                _ => true,
            });
            assert!(fits, "{command}: {pointer}/{key} in {result}");
        }
    }
}

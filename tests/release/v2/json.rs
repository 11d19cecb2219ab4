//! The keys of every JSON result, and the type of each.

use serde_json::{Value, json};

use super::run;

/// Whether `value` has all that `shape` has, with the same types. An array's first element stands for all.
fn fits(value: &Value, shape: &Value) -> bool {
    match (value, shape) {
        (Value::Object(fields), Value::Object(shapes)) => {
            shapes.iter().all(|(key, shape)| fields.get(key).is_some_and(|field| fits(field, shape)))
        }
        (Value::Array(elements), Value::Array(shapes)) => {
            shapes.iter().all(|shape| elements.first().is_some_and(|element| fits(element, shape)))
        }
        _ => std::mem::discriminant(value) == std::mem::discriminant(shape),
    }
}

#[test]
fn every_key_is_there_with_its_type() {
    let edit = json!({ "line": 0, "column": 0, "end_line": 0, "end_column": 0, "text": "" });
    let fixed = json!({ "fix": { "title": "", "edits": [edit] } });
    let error =
        json!({ "file": "", "line": 0, "column": 0, "severity": "", "code": "", "message": "", "fix": null });
    let counts = json!({ "states": 0, "shift_reduce": 0, "reduce_reduce": 0 });
    let decision = json!({
        "line": 0, "production": "", "lookahead": "", "action": "", "reason": "", "sentence": [""], "grouping": "",
    });
    let loser = json!({ "kind": "", "reason": "" });
    let token = json!({ "kind": "", "text": "", "line": 0, "column": 0, "skipped": true, "losers": [loser] });
    let difference =
        json!({ "sentence": [""], "text": "", "accepted_by": "", "refused_by": "", "shortest": true });
    let tried = json!({ "length": 0, "sentences": 0, "placements": 0, "all_placements": true });
    let refused = json!({ "accepted": false, "expected": [""], "error": error });
    let step = json!({ "action": "", "stack": [""], "states": [], "input": [""], "line": 0, "output": "" });
    let shapes = [
        ("check fixable.calc", fixed.clone()),
        ("check unfixable.calc", error),
        ("show trace unfixable.calc", refused.clone()),
        (
            "grammar check sums.bnf",
            json!({ "resolved": null, "conflicts": [{ "texts": [""], "diagnostic": fixed }] }),
        ),
        ("grammar check sums.bnf --fix", json!({ "ok": true, "conflicts": [], "diagnostics": [] })),
        ("grammar check @desk --resolved", json!({ "counts": counts, "resolved": [decision] })),
        ("grammar check @postfix-scheme", json!({ "attributes": { "scheme": { "ready": true } } })),
        ("grammar check @value", json!({ "attributes": { "scheme": null } })),
        (
            "grammar check lalrpop.txt --notation yacc",
            json!({ "classes": null, "counts": null, "diagnostics": [{}] }),
        ),
        ("grammar tokens tie.bnf tie.txt", json!({ "tokens": [token] })),
        (
            "grammar compare @expr @pairs",
            json!({ "difference": difference, "tried": tried, "unlike_tokens": [] }),
        ),
        ("grammar compare @pairs @pairs", json!({ "difference": null, "starts": [""] })),
        (
            "grammar states @pairs --around 1",
            json!({ "method": "", "states": [{ "state": 0, "items": [{}] }] }),
        ),
        ("grammar trace @pairs -e b", refused.clone()),
        (
            "grammar parse sums.bnf -e n --all",
            json!({ "accepted": true, "more": true, "trees": [{ "label": "" }] }),
        ),
        ("grammar parse sums.bnf -e n+ --all", json!({ "more": false, "trees": [] })),
        ("grammar parse sums.bnf -e n+ --all", refused),
        ("grammar transform @postfix-scheme --markers", json!({ "grammar": "" })),
        ("grammar descent @postfix-scheme --translate", json!({ "source": "" })),
        ("grammar eval @postfix-scheme -e 1+2", json!({ "attributes": {}, "output": "" })),
        ("grammar eval @value -e 1 --attribute val", json!({ "attributes": { "val": 0 } })),
        ("grammar eval @value -e 1 --view flow", json!({ "label": "", "notes": [""], "children": [{}] })),
        (
            "grammar eval @postfix-scheme -e 1 --view trace --method ll1",
            json!({ "method": "", "steps": [step] }),
        ),
    ];
    for (command, shape) in shapes {
        let result = serde_json::from_str(&run(&format!("{command} --format json")).out).unwrap();
        assert!(fits(&result, &shape), "{command}: {shape} in {result}");
    }
}

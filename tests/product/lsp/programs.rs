//! What an editor shows of a program.

use serde_json::json;
use test_support::json::list;

use super::editor::Editor;

/// Its last line has a syntax error, and so has the `return`.
const SCOPES: &str = "int n := 3, a[4]
func f(int x, real b[]): int
  int n := n + x
  if x > 0 then real n := 1.0 write n else write n end
  return n +
end
for i := 1 to n do write sqrt(2.0) * 2.0, i end // n
write ) n + f
";

#[test]
fn every_error_and_warning_is_published_with_its_related_places() {
    let mut editor = Editor::new("a.calc", "int n\nreal n\nwrite float(1 / 2)\n");
    let range = |line, start, end| json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } });
    let published = editor.published();
    assert_eq!(
        published[0],
        json!({
            "range": range(1, 5, 6), "severity": 1, "code": "redefinition", "source": "calc-lr",
            "message": "`n` is already declared in this scope\ndeclared again here\nhelp: rename one of them, or remove this one",
            "relatedInformation": [{ "location": { "uri": "file:///a.calc", "range": range(0, 4, 5) }, "message": "first declared here" }],
        })
    );
    assert_eq!(
        (published.len(), &published[1]["code"], &published[1]["severity"]),
        (2, &json!("suspicious"), &json!(2))
    );
}

#[test]
fn a_quick_fix_is_the_tried_edit() {
    let mut editor = Editor::new("a.calc", "int i\ni++\nwrite i\n");
    assert_eq!(editor.fixes("‸write").len(), 0);
    editor.fix("i‸++");
    assert_eq!((editor.diagnostics().len(), editor.text.as_str()), (0, "int i\ni := i + 1\nwrite i\n"));
}

#[test]
fn names_follow_their_scopes_past_syntax_errors() {
    let mut editor = Editor::new("a.calc", SCOPES);
    assert_eq!(
        editor.references(") ‸n"),
        SCOPES
            .replace("int n := 3", "int «n» := 3")
            .replace(":= n + x", ":= «n» + x")
            .replace("to n", "to «n»")
            .replace(") n", ") «n»")
    );
    assert_eq!(
        editor.references("return ‸n"),
        SCOPES
            .replace("int n := n", "int «n» := n")
            .replace("write n end", "write «n» end")
            .replace("return n", "return «n»")
    );
    assert_eq!(
        editor.definition("write n‸ else"),
        "  if x > 0 then real «n» := 1.0 write n else write n end"
    );
    assert_eq!(editor.definition("+ ‸x"), "func f(int «x», real b[]): int");
    assert_eq!(editor.definition("‸sqrt"), "");
    assert_eq!(editor.outline(), "n a f f/n f/n i");
}

#[test]
fn a_rename_never_changes_what_a_name_means() {
    let mut editor = Editor::new("a.calc", SCOPES);
    assert_eq!(editor.renamed("‸x,", "count"), SCOPES.replace('x', "count"));
    assert_eq!(editor.renamed("for ‸i", "n"), SCOPES.replace("for i", "for n").replace(", i end", ", n end"));
    for (place, name, refusal) in [
        ("int ‸n := 3", "x", "`x` would clash with the parameter on line 2"),
        ("int ‸n := 3", "a", "`a` would clash with the variable on line 1"),
        ("for ‸i", "while", "`while` is reserved"),
        ("func ‸f", "abs", "`abs` is reserved"),
        ("for ‸i", "i j", "`i j` cannot be its name: the text would be read differently"),
        ("for ‸i", "", "a name cannot be empty"),
        ("‸sqrt", "root", "`sqrt` is built in"),
        ("// ‸n", "m", "there is no name here to change"),
    ] {
        assert_eq!(editor.renamed(place, name), format!("-32803 {refusal}"));
    }
    let prepared = editor.ask("prepareRename", "a‸[4]", json!({})).unwrap();
    assert_eq!((editor.slice(&prepared["range"]), &prepared["placeholder"]), ("a", &json!("a")));
}

#[test]
fn a_hover_gives_the_type_or_the_signature() {
    let mut editor = Editor::new("a.calc", SCOPES);
    let places = ["‸f(", "‸a[", "write ‸n else", "write ‸n end", "‸sqrt", "‸* 2", "x ‸>", "‸for"];
    assert_eq!(
        places.map(|place| editor.hover(place)),
        [
            "func f(int x, real b[]): int",
            "int a[]",
            "real n",
            "int n",
            "func sqrt(real x): real",
            "sqrt(2.0) * 2.0: real",
            "x > 0: bool",
            "none"
        ]
    );
}

#[test]
fn completion_offers_what_is_in_scope() {
    const BUILT_IN: &str = "sqrt sin cos tan atan exp ln floor ceil round abs min max len pi";
    const KEYWORDS: &str = "int real bool read write float trunc if then elsif else end fi while do od check for to \
        downto break func return and or not mod true false";
    let mut editor = Editor::new("a.calc", SCOPES);
    assert_eq!(editor.completions("return n‸"), format!("«n» f {BUILT_IN} n a x b {KEYWORDS}"));
    assert_eq!(editor.completions(", ‸i end"), format!("«» f {BUILT_IN} n a i {KEYWORDS}"));
    assert_eq!(editor.completions("// n‸"), "none");
    editor.open("file:///open.calc", "", "func g(int p)\n  int q\n  ");
    assert_eq!(editor.completions("q\n  ‸"), format!("«» g {BUILT_IN} p q {KEYWORDS}"));
}

/// The server finds declarations from the tokens, and the checker from the tree.
#[test]
fn with_each_variable_renamed_apart_a_program_prints_the_same() {
    let program = "int v := 1\nfunc f(int v): int  if v > 1 then int v := v * 2 return v end return v + 5 end
for v := v to 3 do write f(v) do int v := v + 10 write v break od end
if v == 2 then int v := 7 elsif v == 1 then write v real v := 0.5 write v else write v end write v";
    let mut editor = Editor::new("a.calc", program);
    for number in 0..7 {
        let place = ["int ‸v ", "int ‸v)", "for ‸v ", "real ‸v "]
            .into_iter()
            .find(|place| editor.text.contains(&place.replace('‸', "")));
        let edit = editor.ask("rename", place.unwrap(), json!({ "newName": format!("v{number}") })).unwrap();
        editor.edit(list(&edit["changes"][&editor.uri]));
    }
    assert!(!regex::Regex::new(r"\bv\b").unwrap().is_match(&editor.text), "{}", editor.text);
    for text in [program, &editor.text] {
        assert_eq!(crate::support::run(&["-e", text]).out, "6\n11\n4\n12\n6\n13\n1\n0.5\n1\n");
    }
}

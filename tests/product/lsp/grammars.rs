//! What an editor shows of a grammar, in each notation.

use test_support::json::{list, text};

use super::editor::Editor;

/// The action of `Expr` has a bracket that is never closed.
const LALRPOP: &str = r#"use crate::Expr;
grammar; // Term
match { "+", r"[0-9]+" => NUM, r"[a-z]+" => "id" } else { _ }
pub Expr: Box<Expr> = {
    <l:Expr> "+" <Term:Term> => Box::new(Expr::Add(l, Term),
    Term,
};
#[inline]
Term: Term = { NUM, "id", "(" <Comma<Expr>> ")" };
Comma<T>: Vec<T> = <(a, b):(<T> ",")*> <e:T?> => T::join(a, e);
"#;

/// The first action of `expr` is never closed.
const YACC: &str = r#"%{ int expr; %}
%token <n> NUM "number" /* expr */
%left '+'
%type <n> expr list
%destructor { free(expr); } expr
%%
list: %empty | list expr ';' { print($expr); } | error ';' ;
expr: expr '+' expr { add(
    | "number" | '-' NUM
%%
int expr;
"#;

/// Its second block is unfinished.
const ATTRIBUTED: &str = r#"%token num /[0-9]+/ # E
E -> E1 + T { E.val := E1.val + T.val; T.depth := 1 }
   | T { E.val := T. }
T -> num { T.val := num.val; require T.depth > 0 else "E" at num }
"#;

#[test]
fn a_conflict_comes_with_its_example_and_goes_with_its_fix() {
    let mut editor = Editor::new("g.y", "%token IF ELSE X\n%%\ns: IF s\n | IF s ELSE s\n | X ;\n");
    let [conflict] = &editor.published()[..] else { panic!("not one diagnostic") };
    assert_eq!(text(&conflict["message"]), "shift/reduce conflict on `ELSE`: the grammar is ambiguous
`s` could end with this
help: example: IF IF X • ELSE X
reduce:  ⟨s: IF ⟨s: IF X⟩ ELSE X⟩
shift:   ⟨s: IF ⟨s: IF X ELSE X⟩⟩
cause: the shape of the dangling `else`: `ELSE` can belong to the inner construct or the outer
fix: declare a precedence, so that `ELSE` belongs to the nearest construct. It was tried, and `--fix` makes it:
  @@ -1,0 +2,2 @@
  +%nonassoc NO_ELSE
  +%nonassoc ELSE
  @@ -3 +5 @@
  -s: IF s
  +s: IF s %prec NO_ELSE");
    let related = |place: &serde_json::Value| {
        (editor.slice(&place["location"]["range"]), text(&place["message"]).to_owned())
    };
    assert_eq!(
        list(&conflict["relatedInformation"]).iter().map(related).collect::<Vec<_>>(),
        [("IF s ELSE s", "this could go on with `ELSE`".to_owned())]
    );
    assert_eq!(editor.fix("s: ‸IF"), "declare a precedence, so that `ELSE` belongs to the nearest construct");
    assert_eq!(editor.diagnostics(), [""; 0]);
}

#[test]
fn tokens_and_errors_are_published_as_the_text_changes() {
    let mut editor = Editor::new("g.lalrpop", r#"grammar; pub S = { r"[a-z]+", r"[a-c]+" };"#);
    assert_eq!(editor.diagnostics(), [r#"token-overlap «r"[a-c]+"»"#]);
    editor.replace(r#"r"[a-c]+" };"#, r#"Nmber }; Number = r"[0-9]+";"#);
    assert_eq!(editor.diagnostics(), ["undefined «Nmber»"]);
    editor.fix("N‸mber");
    assert_eq!(editor.diagnostics(), [""; 0]);
}

#[test]
fn a_hover_gives_the_sets_from_every_start_symbol() {
    let text = r#"grammar; pub A = List<Item> ";"; pub B = Item "!"; Item = { r"[0-9]+", "(" Item ")" };
List<T> = T*; Lost = Lost "?"; #[cfg(feature = "off")] Off = "o"; Idle<T> = T;"#;
    let mut editor = Editor::new("g.lalrpop", text);
    assert_eq!(
        editor.hover("‸Item ="),
        "Item\nnullable: no\nFIRST: { r\"[0-9]+\" ( }\nFOLLOW: { ; ! r\"[0-9]+\" ( ) }\nshortest sentence: 1"
    );
    assert_eq!(
        editor.hover("‸List<T>"),
        "List<Item>\nnullable: yes\nFIRST: { r\"[0-9]+\" ( }\nFOLLOW: { ; }\nshortest sentence: ε"
    );
    assert_eq!(
        editor.hover("‸Lost ="),
        "Lost\nnullable: no\nFIRST: { }\nFOLLOW: { }, since no start symbol reaches it\nshortest sentence: none, since it derives no sentence"
    );
    assert_eq!(
        ["‸Off", "‸Idle", "‸T*", "\"‸!\""].map(|place| editor.hover(place)),
        [
            "Off: `#[cfg]` leaves it out",
            "Idle: a macro that no rule uses",
            "T: parameter of this macro",
            "\"!\": token"
        ]
    );
    editor.replace("\"?\";", "(;");
    assert_eq!(
        editor.hover("‸B ="),
        "B\nnullable: no\nFIRST: { r\"[0-9]+\" ( }\nFOLLOW: { $ }\nshortest sentence: 1 !\n\nThe grammar has errors, so these may be incomplete."
    );
}

#[test]
fn lalrpop_symbols_are_found_and_rust_is_left_alone() {
    let mut editor = Editor::new("g.lalrpop", LALRPOP);
    assert_eq!(editor.outline(), r#""+" NUM "id" Expr Term Comma"#);
    assert_eq!(editor.definition("Comma<‸Expr"), "pub «Expr»: Box<Expr> = {");
    assert_eq!(
        editor.definition("{ ‸NUM"),
        r#"match { "+", r"[0-9]+" => «NUM», r"[a-z]+" => "id" } else { _ }"#
    );
    assert_eq!(
        editor.renamed("‸Term: Term", "Atom"),
        LALRPOP.replace(":Term>", ":Atom>").replace("    Term,", "    Atom,").replace("\nTerm:", "\nAtom:")
    );
    assert_eq!(editor.renamed("e:‸T?", "X"), LALRPOP.replace("<T>", "<X>").replace(":T?", ":X?"));
    assert_eq!(editor.renamed("=> \"‸id", "\"name\""), LALRPOP.replace("\"id\"", "\"name\""));
    for (place, name, refusal) in [
        ("{ ‸NUM", "Term", "`Term` would clash with the rule on line 9"),
        ("‸Comma<T", "match", "`match` is reserved"),
        ("\"‸+\"", "plus", "`\"+\"` is a token's spelling, not its name"),
        ("(‸Expr::", "E", "there is no name here to change"),
    ] {
        assert_eq!(editor.renamed(place, name), format!("-32803 {refusal}"));
    }
    assert_eq!(editor.completions("{ NU‸M"), r#"«NU» "+" NUM "id" Expr Term "(" Comma ")" ",""#);
    assert_eq!(editor.completions("<e:‸T"), r#"«» "+" NUM "id" Expr Term "(" Comma ")" T ",""#);
    assert_eq!(
        editor.completions("#[in‸"),
        "«in» inline cfg precedence assoc LALR table_driven recursive_ascent test_all"
    );
    assert_eq!(editor.completions("T::jo‸"), "none");
}

#[test]
fn an_extern_block_declares_names_and_keeps_its_patterns() {
    let text =
        r#"grammar; extern { enum Tok { Num => Tok::Num(<i64>), "+" => Tok::Plus } } pub S = Num "+" Num;"#;
    let mut editor = Editor::new("g.lalrpop", text);
    assert_eq!(editor.renamed("= ‸Num", "Int"), text.replace(" Num", " Int"));
    assert_eq!(editor.renamed("Num \"‸+", "plus"), text.replace('+', "plus"));
}

#[test]
fn yacc_symbols_are_found_and_c_is_left_alone() {
    let mut editor = Editor::new("g.y", YACC);
    assert_eq!(editor.outline(), "NUM '+' list expr");
    assert_eq!(
        editor.references("'-' ‸NUM"),
        YACC.replace("NUM", "«NUM»").replace("\"number\"", "«\"number\"»")
    );
    assert_eq!(editor.renamed("'-' ‸NUM", "INT"), YACC.replace("NUM", "INT"));
    assert_eq!(
        editor.renamed("‸expr: ", "sum"),
        (YACC.replace("<n> expr", "<n> sum").replace("} expr", "} sum"))
            .replace("list expr ';'", "list sum[expr] ';'")
            .replace("expr: expr '+' expr", "sum: sum '+' sum")
    );
    assert_eq!(editor.renamed("‸list:", "error"), "-32803 `error` is reserved");
    assert_eq!(editor.renamed("'-' ‸NUM", "int"), "-32803 `int` is reserved");
    assert_eq!(
        Editor::new("g.y", "%%\ns: 'a'[x] b { $$ = $x; };\nb: 'b';").renamed("‸b:", "x"),
        "-32803 `x` cannot be its name: the text would be read differently"
    );
    assert_eq!(editor.renamed("‸error", "oops"), "-32803 `error` is built in");
    assert_eq!(editor.hover("| \"‸number"), "NUM: token\n%token <n> NUM \"number\" /* expr */");
    assert_eq!(editor.completions("| li‸st"), "«li» NUM '+' expr list ';' error '-'");
    assert!(editor.completions("%le‸ft").starts_with("«%le» %token %nterm %start %left "));
}

#[test]
fn an_occurrence_keeps_its_subscript_and_an_attribute_its_owner() {
    let mut editor = Editor::new("g.ag", ATTRIBUTED);
    assert_eq!(
        editor.renamed("‸E1.val", "Sum"),
        ATTRIBUTED.replace("E ->", "Sum ->").replace("E1", "Sum1").replace("E.", "Sum.")
    );
    assert_eq!(editor.renamed("T.‸val;", "v"), ATTRIBUTED.replace("T.val", "T.v"));
    assert_eq!(editor.renamed("at ‸num", "n"), ATTRIBUTED.replace("num", "n"));
    assert_eq!(editor.renamed("T.‸val;", "depth"), "-32803 `depth` would clash with the attribute on line 2");
    assert_eq!(
        ["T.‸depth >", "E1.‸val", "num.‸val"].map(|place| editor.hover(place)),
        ["T.depth: inherited attribute", "E.val: synthesized attribute", "num.val: attribute of a token"]
    );
    let mut numbered = Editor::new("g.ag", "S -> A1 { S.v := A₁.v }\nA1 -> a { A1.v := 1 }");
    assert_eq!(numbered.renamed("‸A1 ->", "B"), "S -> B { S.v := B.v }\nB -> a { B.v := 1 }");
    assert_eq!(editor.completions("T.‸ }"), "«» val depth");
    assert_eq!(editor.completions("num.v‸al"), "«v» text val");
    assert_eq!(
        editor.completions("+ ‸T.val"),
        "«» E E1 T require at if then else or and not mod true false len has put keys tag str max min floor print"
    );
}

#[test]
fn bnf_is_marked_in_its_strict_and_its_loose_reading() {
    let strict = "%left +\nE -> E + E | id | ( L\nL -> \"id\" ( E | L\nL -> ε";
    let mut editor = Editor::new("g.ebnf", &format!("%notation strict\n{strict}"));
    assert_eq!(editor.definition("( ‸L"), "«L» -> \"id\" ( E | L\n«L» -> ε");
    assert_eq!(editor.renamed("| ‸id", "name"), editor.text.replace("id", "name"));
    assert_eq!(editor.renamed("‸L -> ε", "->"), "-32803 `->` is reserved");

    let loose = "<sum> ::= <a term> {\"+\" <a term>}\n<a term> ::= digit|\"(\"<sum>\")\"\ndigit ::= [0-9]\n";
    editor.open("file:///loose.bnf", "", loose);
    assert_eq!(editor.outline(), "<sum> <a term> digit");
    assert_eq!(editor.renamed("<a ‸term> ::=", "atom"), loose.replace("a term", "atom"));
    assert_eq!(editor.completions("\"<su‸m>"), "«<sum>» <sum> <a term> \"+\" digit \"(\" \")\" [0-9]");
}

#[test]
fn each_notation_is_coloured() {
    for (name, text, coloured) in [
        (
            "g.lalrpop",
            "grammar; /* a */ #[inline] L<T>: Vec<T> = <v:T+> r\"x\" => v;",
            "‹keyword grammar›; ‹comment /* a */› ‹decorator #[inline]› ‹macro! L›<‹parameter! T›>: Vec<‹parameter T›> = \
             <v:‹parameter T›‹operator +›> ‹enumMember r\"x\"› ‹operator =>› v;",
        ),
        (
            "g.y",
            "%token A 1\n%%\ns: A s { s(); } // b\n%%\ns",
            "‹keyword %token› ‹enumMember! A› ‹number 1›\n‹keyword %%›\n‹function! s›‹operator :› ‹enumMember A› ‹function s› \
             { s(); } ‹comment // b›\n‹keyword %%›\ns",
        ),
        (
            "g.ag",
            "%skip /;/\nS -> n { S.v := len(\"a\") } # c",
            "‹keyword %skip› ‹regexp /;/›\n‹function! S› ‹operator ->› ‹enumMember n› { ‹function S›.‹property! v› := \
             ‹keyword len›(‹string \"a\"›) } ‹comment # c›",
        ),
    ] {
        assert_eq!(Editor::new(name, text).coloured(), coloured);
    }
}

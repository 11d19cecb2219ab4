//! A real editor, set up with the very lines of `docs/editors.md`.

use test_support::docs::fenced_blocks;
use test_support::files::scratch;

use crate::support::run_shell;

#[test]
#[ignore = "needs Neovim"]
fn neovim_shows_a_conflict_applies_its_fix_and_sees_it_go() {
    let mut blocks = fenced_blocks(include_str!("../../../docs/editors.md"));
    let setup = scratch("init.lua", blocks.find(|block| block.0 == "lua").unwrap().1);
    let before = "\u{FEFF}grammar;\r\npub Sum: () = {\r\n    /* 😀 */ Sum \"+\" Sum,\r\n    Atom,\r\n};\r\nAtom = \"n\";\r\n";
    let grammar = scratch("sum.lalrpop", before);
    let setup = &setup.path;
    let path = &grammar.path;
    let ran = run_shell(&format!(
        "timeout 100 nvim --headless -n -i NONE -u {setup} {path} -S tests/product/lsp/neovim.lua"
    ));
    assert_eq!(
        ran.out,
        "conflict at `Sum \"+\" Sum`: shift/reduce conflict on `+`: the grammar is ambiguous
chosen: give `Sum` a rule for each level, grouping `+` to the left
diagnostics left: 0
"
    );
    let after =
        "\u{FEFF}grammar;\npub Sum: () = {\n    /* 😀 */\n    Sum \"+\" SumOperand,\n    SumOperand,\n};\n
SumOperand: () = {\n    Atom,\n};\nAtom = \"n\";\n";
    assert_eq!(std::fs::read_to_string(path).unwrap(), after.replace('\n', "\r\n"));
}

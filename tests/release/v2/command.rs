//! Every command, flag and value, with its exit status.

use super::run;

/// A status, then a command line. A word `a|b` stands for `a` and then for `b`.
const LINES: &str = "
0 --untyped untyped.calc
0 run|check untyped.calc --untyped
0 show tree untyped.calc --untyped
1 run|check untyped.calc
0 run|check suspicious.calc
0 check --fix fixable.calc --format human|short|json
1 check --fix unfixable.calc
2 check --fix missing.calc
0 grammar check bnf.txt --notation strict|loose
0 grammar check lalrpop.txt --notation lalrpop
0 grammar check|sets|states|table|diagram|generate|transform|descent yacc.txt --notation yacc
0 grammar tokens|trace|parse|page|coverage yacc.txt -e a --notation yacc
0 grammar eval @value -e 1 --notation strict
0 grammar check @desk --resolved --format text|json
0 grammar check sums.bnf --fix --format text|json
0 grammar states @pairs --around 1 --format text|json|dot|svg
0 grammar tokens tie.bnf tie.txt --start S --features a --format text|json
1 grammar tokens tie.bnf -e ?
0 grammar parse sums.bnf -e n+n+n --all --max-trees 1 --format text|json|sexp|dot|svg
1 grammar parse sums.bnf -e n+ --all
0 grammar diagram @pairs --start S --features a --rule S --rule A --format svg|html|page
0 grammar diagram @pairs -o|--output out.html
2 grammar diagram @pairs --rule Missing
0 grammar compare @pairs @pairs --start A --other-start A --features a --format text|json
0 grammar compare yacc.txt bnf.txt --notation yacc --other-notation strict|loose
0 grammar compare bnf.txt lalrpop.txt --other-notation lalrpop
0 grammar compare bnf.txt yacc.txt --other-notation yacc
1 grammar compare @pairs @expr
2 grammar compare @pairs missing.bnf
0 grammar transform @postfix-scheme --markers --format text|json
0 grammar descent @postfix-scheme --translate --format text|json
0 grammar eval @value -e 1+2 --attribute val
2 grammar eval @value -e 1+2 --attribute missing
0 grammar eval @value -e 1+2 --view tree|flow --format text|json|sexp|dot|svg
0 grammar eval @postfix-scheme -e 1+2 --view trace --method ll1
0 grammar list desk|calc-tree|desk-value|postfix-scheme|prefix-scheme|three-address|value-scheme
";

#[test]
fn every_command_line_keeps_its_status() {
    for (status, pattern) in LINES.lines().filter_map(|line| line.split_once(' ')) {
        let mut lines = vec![String::new()];
        for words in pattern.split(' ') {
            lines = lines
                .iter()
                .flat_map(|line| words.split('|').map(move |word| format!("{line} {word}")))
                .collect();
        }
        for line in lines {
            let ran = run(&line);
            assert_eq!(ran.status.to_string(), status, "{line}: {}", ran.err);
        }
    }
}

#[test]
fn the_server_takes_its_flags_and_ends_well_only_after_a_shutdown() {
    let initialize = r#""id":1,"method":"initialize","params":{"capabilities":{}}"#;
    let shutdown = r#""id":2,"method":"shutdown""#;
    let exit = r#""method":"exit""#;
    for (messages, status) in [(&[initialize, shutdown, exit][..], 0), (&[initialize, exit], 1)] {
        let contents = messages.iter().map(|fields| format!(r#"{{"jsonrpc":"2.0",{fields}}}"#));
        let input: String =
            contents.map(|json| format!("Content-Length: {}\r\n\r\n{json}", json.len())).collect();
        let ran = crate::run_in(&[], &["lsp", "--stdio", "--untyped", "--features", "a,b"], &input);
        assert!(ran.status == status && ran.out.contains(r#""capabilities":"#), "{ran:?}");
    }
}

#[test]
fn each_stream_keeps_its_job() {
    let warned = run("--format short suspicious.calc");
    assert!(warned.out == "1.0\n" && warned.err.contains(": warning[suspicious]: "), "{warned:?}");
    let diff = "-write 1 + 2.0\n";
    assert!(run("check --fix fixable.calc").out.contains(diff));
    assert!(run("check --fix fixable.calc --format json").err.contains(diff));
    assert!(run("grammar diagram @pairs").out.contains("<svg"));
}

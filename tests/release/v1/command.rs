//! Every command, flag and value, with its exit status.

use crate::run;

/// A status, then a command line. A word in braces stands for each of its choices in turn.
const LINES: &str = "
0 {--help,-h,--version,-V,man,explain,help}
0 {good.calc,-}
0 -e {1+2,-2^2}
0 run {good.calc,-}
0 run -e 1
0 --format {human,short,json} --max-steps 9 good.calc
0 --format short --max-steps 9 run good.calc
0 run good.calc --format json --max-steps 9 --color {auto,always,never}
0 check good.calc failing.calc - --format {human,short,json}
0 check -e 1/0
0 completions {bash,zsh,fish,elvish,powershell}
1 {run,check} refused.calc
1 show tree refused.calc
2 {run,check} {missing.calc,binary.calc}
2 check refused.calc missing.calc
2 --no-such-flag
2 explain no-such-code
3 failing.calc
3 --max-steps 5 endless.calc
0 show {tokens,trace,postfix,bytecode} good.calc --format {text,json}
0 show {parse-tree,tree,types} -e 1+2 --format {text,json,sexp,dot,svg}
0 show page good.calc {-o,--output} out.html
0 grammar check @pairs --method {lr0,slr1,lalr1,lr1,ll1} --format {text,json}
0 grammar {check,sets,states,table,generate,transform,descent} @pairs --start A --features a,b
0 grammar {sets,generate,transform,descent} @pairs --format {text,json}
0 grammar states @pairs --method lr1 --format {text,json,dot,svg}
0 grammar table @pairs --method ll1 --format {text,json,csv,markdown,latex}
0 grammar {trace,parse,page,coverage} @pairs pairs.txt --method slr1 --start S --features a --format json
0 grammar trace @pairs -e bb --derivation
0 grammar parse @pairs -e bb --format {text,json,sexp,dot,svg}
0 grammar page @pairs -e bb {-o,--output} out.html
0 grammar coverage @pairs pairs.txt -e bb --fail-under {100,100%}
0 grammar generate @pairs --count 2 --seed 7
0 grammar generate @pairs --cover
0 grammar transform @expr --remove-left-recursion --left-factor --inline F --remove-useless
0 grammar eval @value -e 1+2 {--view,--show} {root,tree,graph,trace} --format {text,json}
0 grammar eval @value -e 1+2 --method lr1 --view {tree,graph} --format {dot,svg}
0 grammar list --format {text,json}
0 grammar list {calc,ambiguous-expr,blocks,calls,dangling-else,expr,handles,lists,micro-english}
0 grammar list {mini-triangle,not-lalr,pairs,parens,pointers,relaxed-json,boxes,calc-check,circular}
0 grammar list {count,declarations,postfix,right-to-left,tree,tree-ll,types,value,value-ll}
0 grammar check {@calc,@not-lalr}
1 grammar {check,table,states,descent} @ambiguous-expr
1 grammar check @not-lalr --method lalr1
1 grammar check @circular
1 grammar {parse,trace} @pairs -e b
1 grammar coverage @pairs -e bb --fail-under 100
2 grammar check {missing.bnf,@missing}
2 grammar check @pairs --start Missing
2 grammar check @pairs --watch
";

fn expand(line: &str) -> Vec<String> {
    let Some((before, rest)) = line.split_once('{') else { return vec![line.to_owned()] };
    let (choices, after) = rest.split_once('}').unwrap();
    choices.split(',').flat_map(|choice| expand(&format!("{before}{choice}{after}"))).collect()
}

#[test]
fn every_command_line_keeps_its_status() {
    for (status, line) in LINES.lines().filter_map(|line| line.split_once(' ')) {
        for line in expand(line) {
            let ran = run(&line);
            assert_eq!(ran.status.to_string(), status, "{line}: {}", ran.err);
        }
    }
}

#[test]
fn watch_is_a_flag_that_wants_a_file() {
    assert!(run("grammar check --help").out.contains("--watch"));
}

#[test]
fn each_stream_keeps_its_job() {
    assert_eq!(run("").out, "1\n");
    let silent = run("check good.calc");
    assert_eq!(silent.out + &silent.err, "");
    let short = run("--format short refused.calc");
    assert!(short.out.is_empty() && short.err.starts_with("refused.calc:1:9: error[type-clash]: "));
    let (ran, checked) = (run("run --format json refused.calc"), run("check --format json refused.calc"));
    assert!(ran.out.is_empty() && checked.err.is_empty() && ran.err.starts_with('{'));
    assert_eq!(ran.err, checked.out);
}

//! The prompt, through a real pseudo-terminal.
#![cfg(unix)]

use std::process::Command;

use rexpect::session::{PtySession, spawn_command};
use test_support::files::scratch;

use crate::support::BINARY;

struct Terminal {
    session: PtySession,
    _state: tempfile::TempDir,
}

impl Terminal {
    fn start(arguments: &[&str]) -> Self {
        let state = tempfile::tempdir().unwrap();
        let mut command = Command::new(BINARY);
        command.args(arguments).env("TERM", "xterm").env("NO_COLOR", "1").env("XDG_STATE_HOME", state.path());
        Self { session: spawn_command(command, Some(20_000)).unwrap(), _state: state }
    }

    fn expect(&mut self, text: &str) -> &mut Self {
        self.session.exp_string(text).unwrap();
        self
    }

    /// Waits until the line editor has the terminal (it turns on bracketed paste), and types a line.
    fn enter(&mut self, line: &str) -> &mut Self {
        self.expect("\x1b[?2004h").session.send_line(line).unwrap();
        self
    }

    fn control(&mut self, key: char) -> &mut Self {
        self.session.send_control(key).unwrap();
        self
    }
}

#[test]
fn entries_build_on_each_other_and_refused_ones_change_nothing() {
    let mut terminal = Terminal::start(&[]);
    terminal.enter("int total := 6000").enter("total + 42").expect("6042");
    terminal.enter("total := 1  int other  write missing").expect("error[undefined]");
    terminal.enter("real other := float(total) / 8.0").enter("other").expect("750.0");
    terminal.enter("func twice(int n): int").enter("return 2 * n").enter("end");
    terminal.enter("twice(total)").expect("12000");
    terminal.enter(":type other < 1.0").expect("bool");
    terminal
        .enter(":vars")
        .expect("int total = 6000")
        .expect("real other = 750.0")
        .expect("func twice(int n): int");
    terminal.enter(":tree 1 + total").expect("+\r\n");
    terminal.enter(":help").expect(":load FILE");
    terminal.expect("\x1b[?2004h").control('d').session.exp_eof().unwrap();
}

#[test]
fn tab_completes_and_the_up_arrow_recalls() {
    let mut terminal = Terminal::start(&[]);
    terminal
        .enter("int counter := 500")
        .enter("cou\t := cou\t + 11")
        .enter("\x1b[A")
        .enter("wri\t cou\t")
        .expect("522");
}

#[test]
fn control_c_stops_a_loop_and_keeps_the_variables() {
    let mut terminal = Terminal::start(&[]);
    terminal.enter("int v[2]").enter("v[1] := 70 + 7  write 1000 + 1  do int w[9] od").expect("1001");
    terminal.control('c').expect("interrupted").enter("v[1]").expect("77");
    terminal.enter("read v[0]").expect("v? ").control('c').expect("interrupted");
    terminal.enter("read v[0]").enter("400").enter("v[0] + v[1]").expect("477");
}

#[test]
fn a_loaded_file_leaves_its_declarations() {
    let file = scratch("library.calc", "func cube(int n): int\n  return n ^ 3\nend");
    let mut terminal = Terminal::start(&[]);
    terminal.enter(&format!(":load {}", file.path)).enter("cube(12)").expect("1728");
    terminal.enter("cube(10000000)").expect("library.calc:2:12");
}

#[test]
fn read_asks_by_name_on_a_terminal() {
    let mut terminal = Terminal::start(&["-e", "read int width  write width * 3"]);
    terminal.expect("width? ").session.send_line("111").unwrap();
    terminal.expect("333");
}

#[test]
fn a_name_can_be_declared_again_and_its_users_keep_the_old_one() {
    let mut terminal = Terminal::start(&[]);
    terminal.enter("func f(): int return 1000 end").enter("func g(): int return f() + 11 end");
    terminal.enter("func f(): int return 2000 end");
    terminal.expect("note: `g` still uses the earlier `f`; enter it again to use the new one\r\n");
    terminal.enter("g() + f()").expect("3011");
    terminal.enter("int x := 40").enter("real x := float(x) + 0.5").enter(":vars");
    terminal.expect("\nint ans = 3011\r\nreal x = 40.5\r\nfunc f(): int\r\nfunc g(): int\r\n");
}

#[test]
fn assigning_declares_and_ans_is_the_last_value() {
    let mut terminal = Terminal::start(&[]);
    terminal.enter("rate := 0.25").expect("note: `rate` is new, and is a real\r\n");
    terminal.enter("rate * 500.0").expect("125.0").enter("1 / 0").expect("error[division-by-zero]");
    terminal.enter("ans * 3.0").expect("375.0").enter("n := n + 1").expect("`n` is not declared");
}

#[test]
fn help_and_quit_need_no_colon_unless_declared() {
    let mut terminal = Terminal::start(&[]);
    terminal.enter("help").expect(":load FILE").enter("int exit := 4000 + 321").enter("exit").expect("4321");
    terminal.enter("quit").session.exp_eof().unwrap();
}

#[test]
fn an_unbracketed_paste_loses_no_line() {
    let mut terminal = Terminal::start(&[]);
    let lines: String = (1..=60).map(|n| format!("if true then\n\tsum := sum + {n}\nend\n")).collect();
    terminal.enter(&format!("int\tsum\n{lines}sum"));
    terminal.expect("1830");
}

#[test]
fn a_refused_entry_comes_back_whole() {
    let mut terminal = Terminal::start(&[]);
    terminal.enter("if true then").enter("write 6000 + * 42").enter("write 7000 + 7").enter("end");
    terminal.expect("error[syntax]");
    // Up, then back over `42⏎write 7000 + 7⏎end`, and rub out `* `.
    terminal.enter(&format!("\x1b[A{}\x7f\x7f", "\x1b[D".repeat(21))).expect("6042\r\n7007");
}

#[test]
fn a_completed_file_name_opens_twice() {
    let file = scratch("my file (1).calc", "int n := 8000\nwrite n + 88");
    let typed = format!(":load {}\t", file.path.trim_end_matches(" file (1).calc"));
    Terminal::start(&[]).enter(&typed).expect("8088").enter(&typed).expect("8088");
}

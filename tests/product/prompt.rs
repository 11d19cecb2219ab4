//! The prompt, through a real pseudo-terminal.
#![cfg(unix)]

use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

use crate::support::{BINARY, scratch};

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

//! The `calc-lr` command.

fn main() -> std::process::ExitCode {
    calc_lr::command_line()
}

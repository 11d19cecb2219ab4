//! `calc-lr completions`.

use clap::Command;
use clap_complete::Shell;

const NAME: &str = "calc-lr";
/// For bash, `clap_complete` spells a hyphen in the name in two ways, and then matches no subcommand.
const NAME_FOR_BASH: &str = "calc_lr";

pub(super) fn script(shell: Shell, mut command: Command) -> String {
    let mut script = Vec::new();
    let name = if shell == Shell::Bash { NAME_FOR_BASH } else { NAME };
    clap_complete::generate(shell, &mut command, name, &mut script);
    // Only the lines that register the function end in the name.
    String::from_utf8_lossy(&script).replace(&format!(" {name}\n"), &format!(" {NAME}\n"))
}

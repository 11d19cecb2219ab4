//! One manual page for the command and all its subcommands, from their argument definitions.

use std::io::{self, Write};

use clap::Command;
use clap_mangen::Man;

pub(super) fn write(command: Command, out: &mut dyn Write) -> io::Result<()> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let page = Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_options_section(out)?;
    writeln!(out, ".SH NOTES")?;
    write_section(out, |text| page.render_extra_section(text))?;
    writeln!(out, ".SH COMMANDS")?;
    command.get_subcommands().try_for_each(|subcommand| write_command(subcommand, out))
}

fn write_command(command: &Command, out: &mut dyn Write) -> io::Result<()> {
    if command.has_subcommands() {
        return command.get_subcommands().try_for_each(|subcommand| write_command(subcommand, out));
    }
    let page = Man::new(command.clone());
    writeln!(out, ".SS \"{}\"", command.get_bin_name().unwrap_or_default())?;
    write_section(out, |text| page.render_synopsis_section(text))?;
    writeln!(out, ".PP")?;
    write_section(out, |text| page.render_description_section(text))?;
    write_section(out, |text| page.render_options_section(text))
}

/// Writes what follows a section's heading.
fn write_section(out: &mut dyn Write, render: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> io::Result<()> {
    let mut text = Vec::new();
    render(&mut text)?;
    let text = String::from_utf8_lossy(&text);
    text.lines()
        .skip_while(|line| !line.starts_with(".SH"))
        .skip(1)
        .try_for_each(|line| writeln!(out, "{line}"))
}

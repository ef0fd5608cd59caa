//! The commands. Results go to standard output, and everything else to standard error.

mod analyze;
mod arguments;
mod atlas;
mod build;
mod checkpoint;
mod classify;
mod classify_shares;
mod console;
mod equivalent;
mod manual;
mod mask;
mod merge;
mod options;
mod outcome;
mod samples;
mod search;

use std::io::Write;
use std::process::ExitCode;

use anyhow::{Result, anyhow};
use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Command};
use self::console::Console;
use self::outcome::{Ended, Usage, usage};
use crate::kernel::Backend;

/// Runs the `cis` program on this process's arguments. It needs the default feature, `cli`.
///
/// ```
/// // The whole of the program's `main`.
/// let _main: fn() -> std::process::ExitCode = cis_explorer::run_command_line;
/// ```
pub fn run_command_line() -> ExitCode {
    let parsed = Arguments::try_parse();
    let has_command =
        parsed.as_ref().is_ok_and(|arguments| arguments.command.is_some() && arguments.source.is_none());
    if let Some(hint) = (!has_command).then(misspelt_command).flatten() {
        _ = writeln!(std::io::stderr(), "cis: {hint}");
        return ExitCode::from(2);
    }
    let arguments = match parsed {
        Ok(arguments) => arguments,
        Err(message) => {
            _ = message.print();
            return ExitCode::from(if message.use_stderr() { 2 } else { 0 });
        }
    };
    let console = Console::new(arguments.shared.clone());
    ExitCode::from(match dispatch(arguments, &console) {
        Ok(Ended::Done) => 0,
        Ok(Ended::With(status)) => status,
        Ok(Ended::Unfinished) => console.report_stop(),
        // Whoever closed the pipe has what they wanted.
        Err(error)
            if error
                .downcast_ref::<std::io::Error>()
                .is_some_and(|error| error.kind() == std::io::ErrorKind::BrokenPipe) =>
        {
            0
        }
        Err(error) => {
            console.say(&format!("cis: {error:#}"));
            if error.is::<Usage>() { 2 } else { 1 }
        }
    })
}

/// Any first word could be a source, so the parser itself suggests no command.
fn misspelt_command() -> Option<String> {
    let word = std::env::args_os().nth(1)?.into_string().ok()?;
    let is_bare = word.bytes().all(|byte| byte.is_ascii_lowercase()) && !std::path::Path::new(&word).exists();
    let definition = Arguments::command();
    let names = || definition.get_subcommands().map(clap::Command::get_name).chain(["help"]);
    let hint =
        (is_bare && !names().any(|name| name == word)).then(|| crate::text::did_you_mean(&word, names()))?;
    (!hint.is_empty()).then(|| format!("there is no command or file {word}{hint}"))
}

fn dispatch(arguments: Arguments, console: &Console) -> Result<Ended> {
    Backend::from_environment().map_err(|error| usage(error.to_string()))?;
    let Some(command) = arguments.command else { return explore(arguments, console) };
    if let Some(source) = arguments.source {
        return Err(usage(format!("{source:?} stands before the command; a source comes after it")));
    }
    match command {
        Command::Analyze(arguments) => analyze::run(&arguments, console),
        Command::Samples => samples::run(console),
        Command::Build(arguments) => build::run(&arguments, console),
        Command::Equivalent(arguments) => equivalent::run(&arguments, console),
        Command::Atlas(arguments) => atlas::run(&arguments, console),
        Command::Search(arguments) => search::run(&arguments, console),
        Command::Mask(arguments) => mask::run(&arguments, console),
        Command::Classify(arguments) => classify::run(&arguments, console),
        Command::Merge(arguments) => merge::run(&arguments, console),
        Command::Recipes => manual::recipes(console),
        Command::Completions { shell } => manual::completions(shell, console),
        Command::Man => manual::man_page(console),
    }
}

fn explore(arguments: Arguments, console: &Console) -> Result<Ended> {
    let shared = &arguments.shared;
    if shared.json || shared.timeout.is_some() {
        return Err(usage("--json and --timeout belong to a command, such as `cis analyze SOURCE`"));
    }
    let start = crate::tui::Start {
        source: arguments.source,
        options: console.read_options(0)?,
        threads: shared.threads(),
    };
    let ended = crate::tui::run(&start).map_err(|failure| anyhow!("{failure}"))?;
    if let crate::tui::Fate::NotKept { .. } = ended.fate {
        console.say(&format!("cis: {}", ended.fate));
    }
    Ok(Ended::With(ended.status))
}

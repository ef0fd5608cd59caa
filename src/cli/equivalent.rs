//! `cis equivalent`

use std::ffi::OsString;

use anyhow::Result;
use clap::Args;

use super::console::Console;
use super::outcome::{Ended, usage};

#[derive(Debug, Args)]
#[command(after_help = "--as and --index serve both sources, or can be given once for each.")]
pub(super) struct Arguments {
    /// The first code
    #[arg(value_name = "SOURCE", value_hint = clap::ValueHint::FilePath)]
    first: OsString,
    /// The second code
    #[arg(value_name = "SOURCE", value_hint = clap::ValueHint::FilePath)]
    second: OsString,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Ended> {
    if arguments.first == "-" && arguments.second == "-" {
        return Err(usage("only one of the two sources can be standard input"));
    }
    let (first, second) =
        (console.load_and_tell(&arguments.first, 0)?, console.load_and_tell(&arguments.second, 1)?);
    let equivalence = console.work(|| first.equivalence(&second, &console.control))??;
    console.print_either(|| equivalence.json(), || format!("{equivalence}\n"))?;
    Ok(if equivalence.holds().is_some() { Ended::Done } else { Ended::Unfinished })
}

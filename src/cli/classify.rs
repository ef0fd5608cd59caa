//! `cis classify`

use std::fmt::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::Args;
use serde_json::{Value, json};

use super::checkpoint::{Checkpoint, JobArguments};
use super::console::Console;
use super::options::{one_of, shares};
use super::outcome::{Ended, usage};
use crate::analysis::combinatorics::general_linear_order;
use crate::classify::{Class, Method, State, Tally, Task, UnitClasses};
use crate::control::Stopped;
use crate::describe::classes::{CLASS_HEADING, TALLY_HEADING, class_line, tally_lines};
use crate::session::class_list::{ClassList, OldList};
use crate::session::job::{Job, Work};

/// Up to this length the classes fit a few screens, and are printed when no file is named.
const PRINTED_UP_TO: usize = 10;

#[derive(Debug, Args)]
pub(super) struct Arguments {
    /// A multiple of the shares, up to 16
    length: usize,
    /// The number of information sets
    #[arg(long, value_name = "T", default_value_t = 2, value_parser = shares)]
    shares: usize,
    /// Stream the classes to this file, as one line of JSON each
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Add a column at a time, or build up as the paper does
    #[arg(long, default_value = "columns", value_parser = one_of(&Method::ALL, |method| method.name().into()))]
    method: Method,
    #[command(flatten)]
    job: JobArguments,
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Ended> {
    let Arguments { length, shares, output, method, job } = arguments;
    if *shares == 2 {
        return of_two_shares(arguments, console);
    }
    if output.is_some() || *method != Method::Columns || job.checkpoint.is_some() || job.shard.is_some() {
        return Err(usage(
            "with more than 2 shares a classification takes seconds, and has no --method, --checkpoint, --shard or --output; --json lists the classes",
        ));
    }
    super::classify_shares::run(*length, *shares, console)
}

fn of_two_shares(arguments: &Arguments, console: &Console) -> Result<Ended> {
    let task = Task { length: arguments.length, method: arguments.method };
    task.check()?;
    if arguments.output.is_some() && arguments.output == arguments.job.checkpoint {
        return Err(usage("--output and --checkpoint must be different files"));
    }
    let work = |state: &State, list_bytes| Work::Classify { task, state: state.clone(), list_bytes };
    let (checkpoint, saved) = Checkpoint::open(&arguments.job, work(&State::default(), None), console)?;
    let Work::Classify { mut state, list_bytes, .. } = saved else {
        return Err(usage("the checkpoint holds no classification"));
    };
    let resumed = state.next_unit > 0;
    if resumed && list_bytes.is_some() != arguments.output.is_some() {
        bail!(
            "the checkpoint was made {} --output, and must be resumed so too",
            if list_bytes.is_some() { "with" } else { "without" }
        );
    }
    let about_output =
        || arguments.output.as_ref().map(|path| path.display().to_string()).unwrap_or_default();
    let job = checkpoint.job(work(&state, list_bytes));
    let opened =
        arguments.output.as_ref().map(|path| open_list(path, task.length, &job, list_bytes, console));
    let (mut list, repeated) = opened.transpose().with_context(about_output)?.unzip();
    let prints_classes = list.is_none() && !resumed && task.length <= PRINTED_UP_TO;
    let mut printed: Vec<Class> = Vec::new();
    let sink = |units: &UnitClasses, state: &State| {
        printed.extend(units.iter().flat_map(|(_, classes)| classes).filter(|_| prints_classes));
        list.as_mut().map(|list| list.append(units)).transpose().with_context(about_output)?;
        if checkpoint.is_due() {
            let bytes = list.as_mut().map(ClassList::secure).transpose().with_context(about_output)?;
            checkpoint.offer(|| work(state, bytes));
        }
        Ok::<(), anyhow::Error>(())
    };
    let ended = match console.work(|| task.run(&mut state, arguments.job.shard(), &console.control, sink))? {
        Err(error) if !error.is::<Stopped>() => return Err(error),
        outcome => outcome.into(),
    };
    let last = work(&state, list.as_mut().map(ClassList::secure).transpose().with_context(about_output)?);
    list.map(|list| list.close(&checkpoint.job(last.clone()))).transpose().with_context(about_output)?;
    let kept =
        repeated.flatten().and_then(|old| if state.finished { old.unless_repeated() } else { Some(old) });
    kept.iter().for_each(|old| console.note(&old.to_string()));

    let whole = state.finished && arguments.job.shard().count() == 1;
    let (json, text) = render(task.length, &state.tally, whole)?;
    checkpoint.conclude(last, json, listing(printed) + &text)?;
    if arguments.output.is_none() && !prints_classes && !console.wants_json() {
        console.note("--output FILE lists the classes");
    }
    Ok(ended)
}

/// Also returns an earlier list of the same job, which is kept only if this run does not finish.
fn open_list(
    path: &Path,
    length: usize,
    job: &Job,
    resume_at: Option<u64>,
    console: &Console,
) -> Result<(ClassList, Option<OldList>)> {
    if let Some(bytes) = resume_at {
        let (list, moved) = ClassList::resume(path, job, bytes)?;
        moved.iter().for_each(|place| {
            console.note(&format!("the list was moved aside, and goes on in {}", place.display()))
        });
        return Ok((list, None));
    }
    let (list, mut old) = ClassList::start(path, length, job)?;
    old.take_if(|old| !old.same_job).iter().for_each(|old| console.note(&old.to_string()));
    Ok((list, old))
}

fn listing(mut classes: Vec<Class>) -> String {
    classes.sort_by_key(|class| (std::cmp::Reverse(class.distance), class.duality, *class));
    let line = |class: &Class| class_line(class).concat() + "\n";
    let lines: String = classes.iter().map(line).collect();
    if lines.is_empty() { lines } else { format!("{CLASS_HEADING}\n{lines}\n") }
}

/// `whole` says that no unit is missing, and then the mass formula must hold.
pub(super) fn render(length: usize, tally: &Tally, whole: bool) -> Result<(Value, String)> {
    let (n, group_order, bound) = (length / 2, general_linear_order(length / 2), Tally::bound(length));
    if whole && !tally.has_full_mass(length) {
        bail!("the mass formula fails: the classes give {}, but |GL({n},2)| is {group_order}", tally.mass);
    }
    let json = json!({
        "length": length,
        "total": tally.total(),
        "by_distance": tally.by_distance,
        "mass": tally.mass.to_string(),
        "general_linear_order": group_order.to_string(),
        "bound": bound.to_string(),
        "complete": whole,
    });
    let mut text = format!(
        "Length {length} has {}{} of CIS codes.\n\n",
        if whole { "" } else { "at least " },
        crate::text::counted(tally.total(), "class")
    );
    writeln!(text, "{TALLY_HEADING}")?;
    tally_lines(tally).try_for_each(|line| writeln!(text, "{line}"))?;
    let verdict = if whole {
        "They are equal, so the list is complete."
    } else {
        "This is only part of the classes, and proves no total."
    };
    write!(
        text,
        "\nThe paper's bound, |GL({n},2)|/{n}!, is {bound}.\nmass       {}\n|GL({n},2)|  {group_order}\n{verdict}\n",
        tally.mass
    )?;
    Ok((json, text))
}

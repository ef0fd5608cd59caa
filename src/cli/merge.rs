//! `cis merge`

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use clap::Args;
use serde_json::Value;

use super::console::Console;
use super::outcome::{Ended, usage};
use super::{classify, search};
use crate::analysis::distance::ProofState;
use crate::analysis::report::Request;
use crate::analysis::tuning::Tuning;
use crate::api::Code;
use crate::classify::Tally;
use crate::code::Subject;
use crate::describe;
use crate::gf2::Matrix;
use crate::session::class_list;
use crate::session::job::{DistanceTask, Job, Work};
use crate::shard::Shard;
use crate::source::{Loaded, Reading};
use crate::text::excerpt;

#[derive(Debug, Args)]
#[command(
    after_help = "While a shard is missing or unfinished, nothing is claimed as proven, and the exit status is 3."
)]
pub(super) struct Arguments {
    /// For each shard: what it printed, its checkpoint, or its list of classes
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Join the shards' lists of classes into this file
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

struct Merged {
    json: Value,
    text: String,
    complete: bool,
    /// Whether running the shards further could not complete it.
    is_mixed: bool,
}

/// How far a job has come. Of two files for one shard, the further one counts.
fn advance(work: &Work) -> Vec<u64> {
    match work {
        Work::Distance { proofs, .. } => proofs.iter().flatten().flat_map(ProofState::advance).collect(),
        Work::Search { state, .. } => vec![state.place],
        Work::Classify { state, .. } => vec![state.finished.into(), state.next_unit],
    }
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Ended> {
    let mut shards: BTreeMap<Shard, (&Path, Work)> = BTreeMap::new();
    for path in &arguments.files {
        let Job { shard, work } = Job::load(path).map_err(|cause| anyhow!("{}: {cause}", path.display()))?;
        if let Some((first, (first_path, first_work))) = shards.first_key_value()
            && (!work.is_same_job(first_work) || shard.count() != first.count())
        {
            bail!(
                "these are shards of different jobs:\n  {} is shard {first} of {}\n  {} is shard {shard} of {}",
                first_path.display(),
                first_work,
                path.display(),
                work
            );
        }
        let rank = |path: &Path, work: &Work| {
            (
                advance(work),
                matches!(work, Work::Classify { task, .. } if class_list::is_list(path, task.length)),
            )
        };
        if let Some((earlier_path, earlier)) = shards.get(&shard) {
            console.note(&format!("shard {shard} is given more than once, and is counted once"));
            if rank(earlier_path, earlier) >= rank(path, &work) {
                continue;
            }
        }
        shards.insert(shard, (path, work));
    }
    let (first, (_, model)) = shards.first_key_value().context("there is nothing to merge")?;
    let missing: Vec<String> = Shard::all(first.count())
        .filter(|shard| !shards.contains_key(shard))
        .map(|shard| shard.to_string())
        .collect();
    let (paths, works): (Vec<&Path>, Vec<&Work>) = shards.values().map(|(path, work)| (*path, work)).unzip();
    if arguments.output.is_some() && !matches!(model, Work::Classify { .. }) {
        return Err(usage("--output joins lists of classes, and these shards are of another kind of job"));
    }
    let mut merged = match model {
        Work::Distance { task, .. } => distance(task, &works, missing.is_empty(), console)?,
        Work::Search { settings, .. } => found(settings, &works, missing.is_empty(), console)?,
        Work::Classify { task, .. } => classes(
            *task,
            &works,
            missing.is_empty(),
            arguments.output.as_deref().map(|output| (&paths[..], output)),
            console,
        )?,
    };
    (merged.json["complete"], merged.json["missing_shards"]) =
        (merged.complete.into(), missing.clone().into());
    console.print_either(|| merged.json, || merged.text)?;
    if !missing.is_empty() {
        console.note(&format!("missing shards: {}", excerpt(&missing.join(", "), 200)));
    } else if !merged.complete && !merged.is_mixed {
        console.note("a shard stopped before its end; run it again with its checkpoint");
    }
    Ok(if merged.complete { Ended::Done } else { Ended::Unfinished })
}

fn distance(task: &DistanceTask, works: &[&Work], all_present: bool, console: &Console) -> Result<Merged> {
    let generator =
        Matrix::from_digits(task.ring, &task.generator).context("the shards hold no valid matrix")?;
    let side = |side: usize| {
        let states: Vec<ProofState> = works
            .iter()
            .filter_map(|work| if let Work::Distance { proofs, .. } = work { proofs[side] } else { None })
            .collect();
        ProofState::merged(&states).map(|state| {
            if all_present && states.len() == works.len() { state } else { state.witness_only() }
        })
    };
    let Some(tuning) = Tuning::standard().continuing(&task.cut) else {
        bail!(
            "the shards cut their work differently from this program: merge with the version and CIS_METHOD that ran them"
        );
    };
    let request = Request { resume: [side(0), side(1)], tuning, ..Request::only(&task.properties) };
    // With the work cancelled from the start, the analysis reports just what the shards proved.
    let halted = console.control.child();
    halted.cancel();
    let code = Code(Loaded::new(Subject::spanned_by(&generator), "shards", Reading::MergedJob));
    let analysis = console.work(|| code.analyze_watched(request, &halted, &|_| {}))?;
    Ok(Merged {
        json: analysis.json(),
        text: analysis.to_string(),
        complete: all_present && analysis.outcome.is_ok(),
        is_mixed: false,
    })
}

fn found(
    settings: &crate::search::Settings,
    works: &[&Work],
    all_present: bool,
    console: &Console,
) -> Result<Merged> {
    let states: Vec<_> = works
        .iter()
        .filter_map(|work| if let Work::Search { state, .. } = work { Some(state.clone()) } else { None })
        .collect();
    let mut state = crate::search::State::merged(&states, settings);
    search::recheck(settings, &mut state, console)?;
    let is_one_stream = states.iter().all(|shard| shard.shares_stream_with(&state));
    if !is_one_stream {
        console.note("the shards ran different versions of the search: their finds are proven, but no one run would list them");
    }
    // One run would have stopped at this find only if every shard has looked at least that far.
    let is_first = state.best().is_some_and(|find| find.place < state.place);
    let (json, text) = (describe::json::search(settings, &state), describe::search::result(settings, &state));
    Ok(Merged {
        json,
        text,
        complete: all_present && is_one_stream && is_first && state.ending(settings).is_some(),
        is_mixed: !is_one_stream,
    })
}

fn classes(
    task: crate::classify::Task,
    works: &[&Work],
    all_present: bool,
    lists: Option<(&[&Path], &Path)>,
    console: &Console,
) -> Result<Merged> {
    let mut merged = crate::classify::State { next_unit: 0, finished: all_present, tally: Tally::default() };
    for work in works {
        if let Work::Classify { state, .. } = work {
            merged.tally.merge(&state.tally);
            (merged.next_unit, merged.finished) = (state.next_unit, merged.finished && state.finished);
        }
    }
    let (json, text) = classify::render(task.length, &merged.tally, merged.finished)?;
    if let Some((paths, output)) = lists.filter(|_| merged.finished) {
        if let Some(path) = paths.iter().find(|path| !class_list::is_list(path, task.length)) {
            bail!(
                "{} holds no list of classes; give the files that the shards wrote with --output",
                path.display()
            );
        }
        let job = |bytes| Job {
            shard: Shard::WHOLE,
            work: Work::Classify { task, state: merged.clone(), list_bytes: Some(bytes) },
        };
        let old = class_list::join(paths, output, task.length, merged.tally.total(), job)
            .with_context(|| output.display().to_string())?;
        old.iter().for_each(|old| console.note(&old.to_string()));
    }
    Ok(Merged { json, text, complete: merged.finished, is_mixed: false })
}

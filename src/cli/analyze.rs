//! `cis analyze`

use std::ffi::OsString;

use anyhow::Result;
use clap::Args;

use super::checkpoint::{Checkpoint, JobArguments};
use super::console::Console;
use super::options::one_of;
use super::outcome::{Ended, usage};
use crate::analysis::enumerate::Plan;
use crate::analysis::report::{Budget, Property, Report, Request, Trials};
use crate::analysis::tuning::{Cut, Tuning};
use crate::api::Code;
use crate::describe::Face;
use crate::formats::read::Note;
use crate::gf2::{Matrix, Ring};
use crate::session::job::{DistanceTask, Work};

const DISTANCES: [Property; 3] = [Property::Cis, Property::Distance, Property::DualDistance];

#[derive(Debug, Args)]
pub(super) struct Arguments {
    #[arg(value_hint = clap::ValueHint::FilePath)]
    /// A path, -, sample:NAME, best:LENGTH or a recipe
    source: OsString,
    /// Prove just these, however long they take. Without this or --timeout, whatever is estimated
    /// at over a minute is left out
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = one_of(&Property::ALL, |property| property.name().into()))]
    only: Vec<Property>,
    /// In place of a long proof, test each distance by chance until it is settled with an error below 2^-40
    #[arg(long, conflicts_with_all = ["checkpoint", "shard"])]
    likely: bool,
    #[command(flatten)]
    job: JobArguments,
}

impl Arguments {
    fn is_job(&self) -> bool {
        self.job.checkpoint.is_some() || self.job.shard.is_some()
    }

    fn request(&self, console: &Console) -> Result<Request> {
        let request = match &self.only[..] {
            [] if self.is_job() => Request::only(&DISTANCES),
            [] => Request::everything(Budget::under(&console.control)),
            only => Request::only(
                &Property::ALL.into_iter().filter(|property| only.contains(property)).collect::<Vec<_>>(),
            ),
        };
        if self.job.shard.is_some() && request.properties.iter().any(|property| !DISTANCES.contains(property))
        {
            return Err(usage(
                "--shard spreads distance proofs only: --only may list cis, distance and dual-distance",
            ));
        }
        let likely = if self.likely { Trials::ToTheEnd } else { Trials::Never };
        Ok(Request { is_job: self.is_job(), shard: self.job.shard(), likely, ..request })
    }

    fn task(&self, code: &Code, request: &Request) -> Result<DistanceTask> {
        let generator = code.subject().free_generator().filter(|generator| generator.height() > 0);
        if self.is_job() && generator.is_none() {
            return Err(usage("--checkpoint and --shard need a nonzero linear code or a free Z4 code"));
        }
        let (ring, generator) =
            generator.map_or((Ring::Binary, Vec::new()), |generator| (generator.ring(), generator.digits()));
        Ok(DistanceTask {
            ring,
            generator,
            properties: request.properties.clone(),
            cut: request.tuning.cut_name(),
        })
    }
}

/// It names the third cut only if that differs from the second, so that it merges with more shards.
fn tuning_of_job(code: &Code, tuning: Tuning) -> Tuning {
    let generators =
        [code.subject().free_generator(), code.subject().dual().and_then(|dual| dual.free_generator())];
    let differs =
        |generator: &Matrix| generator.height() > 0 && Plan::new(generator, tuning).uses_hidden_symmetry;
    let is_second = tuning.cut == Cut::Third && !generators.iter().flatten().any(differs);
    if is_second { tuning.with_cut(Cut::Second) } else { tuning }.without_staircases()
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Ended> {
    let code = console.load(&arguments.source, 0)?;
    let mut request = arguments.request(console)?;
    if let Some(Work::Distance { task, .. }) = arguments.job.saved()?.map(|job| job.work) {
        request.tuning = request.tuning.continuing(&task.cut).unwrap_or(request.tuning);
    }
    if arguments.is_job() {
        request.tuning = tuning_of_job(&code, request.tuning);
    }
    let task = arguments.task(&code, &request)?;
    let work = |proofs| Work::Distance { task: task.clone(), proofs };
    let (checkpoint, saved) = Checkpoint::open(&arguments.job, work([None; 2]), console)?;
    if let Work::Distance { proofs, .. } = saved {
        request.resume = proofs;
    }

    let (resumed, budget) = (request.resume, request.budget);
    let work = |report: &Report| work([report.code.proof.or(resumed[0]), report.dual.proof.or(resumed[1])]);
    let watcher = |report: &Report| checkpoint.offer(|| work(report));
    let analysis = console.work(|| code.analyze_watched(request, &console.control, &watcher))?;
    checkpoint.conclude(work(&analysis.report), analysis.json(), analysis.to_string())?;

    if let Some((stated, proven)) =
        code.stated_distance().zip(analysis.report.code.distance.as_ref().map(|distance| distance.bounds))
        && !(proven.lower..=proven.upper).contains(&stated)
    {
        console.note(&Note::StatedDistance { stated, proven }.worded(Face::Command));
    }
    if arguments.likely && code.subject().generator().is_none_or(|rows| rows.ring() != Ring::Binary) {
        console.note("--likely tests binary linear codes only, so this one was left to the proof");
    }
    let is_settled = |property| match property {
        Property::Distance => analysis.report.code.is_likely_settled(),
        Property::DualDistance => analysis.report.dual.is_likely_settled(),
        _ => false,
    };
    let left: Vec<String> = analysis
        .report
        .left_out
        .iter()
        .filter(|work| !is_settled(work.property))
        .map(ToString::to_string)
        .collect();
    if !left.is_empty() {
        let advice = match budget == Budget::UNLIMITED {
            true => "it does not fit in memory",
            false => "each would take over a minute; --only or --timeout takes them on",
        };
        console.note(&format!("left out: {}; {advice}", left.join(", ")));
    }
    Ok(analysis.outcome.into())
}

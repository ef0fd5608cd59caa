//! `cis atlas`

use std::time::Instant;

use anyhow::{Result, bail};
use clap::Args;
use serde_json::{Value, json};

use super::Ended;
use super::console::Console;
use crate::analysis::bounds::QUOTED_FROM;
use crate::catalogue::atlas::{self, Row, Verified};
use crate::control::Progress;
use crate::text::{duration, excerpt};

#[derive(Debug, Args)]
pub(super) struct Arguments {
    /// Rebuild every code from its recipe, and prove its split and its distances
    #[arg(long)]
    verify: bool,
}

const HEADING: &str = "length   d  dual d  best known  upper bound  M(n,d)  GV  status    recipe\n";

fn line(row: &Row, verified: Option<&Verified>) -> String {
    let figures = verified.map_or(row.recorded, |verified| verified.proven);
    let status =
        verified.map_or("recorded", |verified| if verified.faults.is_empty() { "proven" } else { "FAILED" });
    format!(
        "{:>6} {:>3} {:>6}{} {:>11} {:>12} {:>7} {:>3}  {status:<8}  {}\n",
        row.length,
        figures.distance,
        figures.dual_distance,
        if row.dual_is_stronger() { '*' } else { ' ' },
        row.quoted.best_known,
        row.quoted.upper_bound,
        row.counting_bound,
        row.gilbert_varshamov,
        excerpt(row.recipe(), 52)
    )
}

fn item(row: &Row, verified: Option<&Verified>) -> Value {
    let figures = verified.map_or(row.recorded, |verified| verified.proven);
    json!({
        "length": row.length,
        "distance": figures.distance,
        "dual_distance": figures.dual_distance,
        "verified": verified.map(|verified| verified.faults.is_empty()),
        "best_known": row.quoted.best_known,
        "upper_bound": row.quoted.upper_bound,
        "quoted_from": QUOTED_FROM,
        "counting_bound": row.counting_bound,
        "gilbert_varshamov": row.gilbert_varshamov,
        "recipe": row.recipe(),
    })
}

/// The chart in plain characters: a column a length, a line a distance.
fn chart() -> String {
    let rows = atlas::rows();
    let mark = |row: &Row, level: usize| {
        let series = [
            (row.recorded.distance, 'o'),
            (row.quoted.best_known, '+'),
            (row.quoted.upper_bound, '^'),
            (row.counting_bound, 'm'),
            (row.gilbert_varshamov, '.'),
        ];
        series.into_iter().find(|&(value, _)| value == level).map_or(' ', |(_, mark)| mark)
    };
    let top = rows.iter().map(|row| row.quoted.upper_bound).max().unwrap_or(0);
    let line = |level| {
        format!("{level:>3} |{}", rows.iter().map(|row| mark(row, level)).collect::<String>())
            .trim_end()
            .to_owned()
            + "\n"
    };
    let ticks: String = rows.iter().skip(7).step_by(8).map(|row| format!("{:>8}", row.length)).collect();
    format!(
        "  d  o ours, the best known   ^ upper bound   m M(n,d)   . Gilbert-Varshamov\n{}    +{}\n     {ticks}  length\n",
        (2..=top).rev().map(line).collect::<String>(),
        "-".repeat(rows.len())
    )
}

pub(super) fn run(arguments: &Arguments, console: &Console) -> Result<Ended> {
    let (rows, start, text) = (atlas::rows(), Instant::now(), !console.wants_json());
    let mut verified: Vec<Verified> = Vec::new();
    if text {
        console.print(HEADING)?;
    }
    if arguments.verify {
        console.work(|| {
            for row in rows {
                console.control.report(Progress::open_ended(format!("length {}", row.length)));
                let Ok(result) = row.verify(&console.control.silent()) else { break };
                if text {
                    console.print(&line(row, Some(&result)))?;
                }
                verified.push(result);
            }
            Ok::<(), std::io::Error>(())
        })??;
    }
    if text {
        let rest: String = rows[verified.len()..].iter().map(|row| line(row, None)).collect();
        let proof = match arguments.verify {
            true => format!(
                "{} of {} codes were rebuilt and proven, in {}.",
                verified.iter().filter(|v| v.faults.is_empty()).count(),
                rows.len(),
                duration(start.elapsed().as_secs_f64())
            ),
            false => "d and dual d are as recorded: `cis atlas --verify` proves them.".to_owned(),
        };
        console.print(&format!(
            "{rest}\n{}\n{proof}\n* The GCI order is dual d, so the stronger mask is 'dual(best:LENGTH)'.\nBest known and upper bound are quoted from {QUOTED_FROM}.\nM(n,d) and GV are the distances that the paper's counting bound and Gilbert-Varshamov guarantee.\n",
            chart()
        ))?;
    } else {
        console.print_json(
            &rows.iter().enumerate().map(|(index, row)| item(row, verified.get(index))).collect(),
        )?;
    }
    if let Some((row, result)) = rows.iter().zip(&verified).find(|(_, result)| !result.faults.is_empty()) {
        bail!("length {}: {}", row.length, result.faults.join("; "));
    }
    Ok(if arguments.verify && verified.len() < rows.len() { Ended::Unfinished } else { Ended::Done })
}

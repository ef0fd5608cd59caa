//! A report for a person: each label followed by its value.

use std::fmt::{Display, Write};

use num_bigint::BigUint;

use super::facts::{self, Label, Room};
use crate::analysis::bounds::QUOTED_FROM;
use crate::analysis::evidence::Evidence;
use crate::analysis::report::{Property, Report, Request};
use crate::code::Subject;
use crate::gf2::permutation::cycles;
use crate::source::Loaded;
use crate::text::{counted, excerpt};

const LABEL_WIDTH: usize = 12;
const LINE_WIDTH: usize = 76;

#[derive(Default)]
struct Sheet(String);

impl Sheet {
    fn line(&mut self, label: impl Display, value: impl Display) {
        _ = writeln!(self.0, "{label:<0$} {value}", LABEL_WIDTH - 1);
    }

    /// Items set apart by spaces, wrapped.
    fn wrapped(&mut self, label: &str, items: impl IntoIterator<Item = String>) {
        let mut lines = vec![String::new()];
        for item in items {
            let has_room =
                |line: &&mut String| line.is_empty() || LABEL_WIDTH + line.len() + item.len() < LINE_WIDTH;
            match lines.last_mut().filter(has_room) {
                Some(line) => *line += &format!("{item} "),
                None => lines.push(format!("{item} ")),
            }
        }
        for (index, line) in lines.iter().enumerate() {
            self.line(if index == 0 { label } else { "" }, line.trim_end());
        }
    }

    /// The nonzero counts, as `weight:count`.
    fn counts<N: Display>(&mut self, label: &str, counts: &[BigUint], shown: impl IntoIterator<Item = N>) {
        let nonzero = counts.iter().zip(shown).enumerate().filter(|(_, (count, _))| **count != BigUint::ZERO);
        self.wrapped(label, nonzero.map(|(weight, (_, shown))| format!("{weight}:{shown}")));
    }
}

/// As GAP and Magma take a permutation.
fn in_cycles(images: &[usize]) -> impl Iterator<Item = String> {
    let written = |cycle: Vec<usize>| {
        format!("({})", cycle.iter().map(|point| (point + 1).to_string()).collect::<Vec<_>>().join(","))
    };
    cycles(images).into_iter().filter(|cycle| cycle.len() > 1).map(written)
}

fn kind(subject: &Subject) -> String {
    let parameters = subject.parameters();
    match subject {
        Subject::Linear(_) => parameters.to_string(),
        Subject::Z4(code) => format!(
            "{parameters}, the Gray image of a Z4 code of length {}; weights are Lee weights",
            code.length()
        ),
        Subject::Table(table) => {
            format!("{parameters}, the graph of a function F on {}", counted(table.bits(), "bit"))
        }
    }
}

pub(crate) fn of_source(loaded: &Loaded, report: &Report, request: &Request) -> String {
    /// A recipe may be far longer than a line.
    const LONGEST_NAME: usize = 120;
    render(
        &format!("{}, read as {}", excerpt(&loaded.name, LONGEST_NAME), loaded.reading),
        &loaded.subject,
        report,
        request,
    )
}

/// `source` says where the code came from.
pub(crate) fn render(source: &str, subject: &Subject, report: &Report, request: &Request) -> String {
    let mut sheet = Sheet::default();
    sheet.line("source", source);
    sheet.line("code", kind(subject));
    for fact in facts::of(subject, report) {
        if fact.label.property().is_some_and(|property| !request.wants(property)) {
            continue;
        }
        sheet.line(fact.label, format!("{}{}", fact.value, fact.tail(Room::Ample)));
        if let Label::Distance(side) = fact.label
            && let Some(distance) = report.side(side).distance
        {
            sheet.line("  witness", distance.witness.digits(subject.length()));
        }
        if let (Label::Automorphisms, Some(group)) = (fact.label, &report.automorphisms) {
            group.generators.iter().for_each(|images| sheet.wrapped("  generator", in_cycles(images)));
        }
    }
    if request.wants(Property::Weights) {
        weights(&mut sheet, report);
    }
    let shows_distance = request.wants(Property::Distance) && report.code.distance.is_some();
    if let Some(quoted) = facts::quoted(subject).filter(|_| shows_distance) {
        sheet.line(
            Evidence::Quoted,
            format!("best known {}, upper bound {}: {QUOTED_FROM}", quoted.best_known, quoted.upper_bound),
        );
    }
    sheet.0
}

fn weights(sheet: &mut Sheet, report: &Report) {
    let Some(weights) = &report.weights else { return sheet.line("weights", "undecided") };
    sheet.counts("weights", &weights.code, &weights.code);
    if weights.dual != weights.code && !weights.dual.is_empty() {
        sheet.counts("  of dual", &weights.dual, &weights.dual);
    }
    if let Some(spectrum) = &report.spectrum {
        for (label, distribution) in [
            ("distances", spectrum.distance_distribution()),
            ("  of dual", spectrum.dual_distance_distribution()),
        ] {
            sheet.counts(label, &distribution.numerators, distribution.fractions());
        }
        sheet.line("Walsh", "weight of (a,b)     nonzero   greatest |W|");
        for (weight, shell) in spectrum.shells.iter().enumerate().filter(|(_, shell)| shell.nonzero > 0) {
            sheet.line("", format!("{weight:>15} {:>11} {:>14}", shell.nonzero, shell.peak));
        }
    }
}

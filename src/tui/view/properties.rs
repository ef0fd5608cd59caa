//! The properties pane: each label followed by its value.

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::widgets::{Canvas, bars, progress, wrap};
use crate::analysis::bounds;
use crate::analysis::report::{Minimum, Property, Verdict};
use crate::code::{Cis, Subject};
use crate::construct::circulant::common_factor;
use crate::describe;
use crate::gf2::Ring;
use crate::text::{counted, duration};
use crate::tui::app::App;

const LABEL_WIDTH: usize = 10;

struct Row {
    label: &'static str,
    value: Span<'static>,
    remark: String,
}

fn row(label: &'static str, value: impl Into<String>, style: Style, remark: impl Into<String>) -> Row {
    Row { label, value: Span::styled(value.into(), style), remark: remark.into() }
}

pub(super) fn draw(canvas: &mut Canvas, area: Rect, app: &App) {
    let subject = &app.facts.subject;
    let quoted = bounds::quoted(subject.length()).filter(|_| subject.length() == 2 * subject.dimension());
    let footer = quoted.map(|quoted| match subject {
        Subject::Linear(_) => {
            format!("best known {}, bound {} (Grassl, 2024)", quoted.best_known, quoted.upper_bound)
        }
        _ => format!("best known linear {} (Grassl, 2024)", quoted.best_known),
    });
    let lee = if matches!(subject, Subject::Z4(_)) { " Lee weights" } else { "" };
    let inner = canvas.pane(
        area,
        "Properties",
        &format!("{}{lee}", subject.parameters()),
        &footer.unwrap_or_default(),
    );
    let (width, rows, histograms) =
        (usize::from(inner.width).saturating_sub(LABEL_WIDTH).max(1), rows(app), histograms(app));
    let working = app
        .facts
        .running
        .then(|| row("working", progress(app.facts.progress.as_ref(), width), app.theme.notice, ""));
    // Remarks wrap while there are lines to spare, and the histograms take what is then left.
    let mut spare = usize::from(inner.height).saturating_sub(rows.len() + histograms.len().max(1) + 1);
    let mut lines: Vec<Line> = rows.iter().flat_map(|row| wrapped(row, width, &mut spare, app)).collect();
    let height = (1 + spare.saturating_sub(1) / histograms.len().max(1)).min(8);
    for (label, counts) in &histograms {
        // A little headroom keeps two tall histograms apart.
        let values: Vec<f64> = scaled(counts, width)
            .iter()
            .map(|value| value * (1.0 - f64::from(height > 1) * 0.5 / height as f64))
            .collect();
        let drawn = bars(&values, height).into_iter().enumerate();
        lines.extend(drawn.map(|(index, bars)| {
            labelled(
                if index + 1 == height { label } else { "" },
                vec![Span::styled(bars, app.theme.chart)],
                app,
            )
        }));
    }
    match histograms.first() {
        None => lines.extend(wrapped(&pending("weights", Property::Weights, app), width, &mut 0, app)),
        Some((_, counts)) if lines.len() + working.iter().count() < inner.height.into() => {
            lines.push(labelled(
                "",
                vec![Span::styled(axis(counts.len() - 1, scaled(counts, width).len()), app.theme.faint)],
                app,
            ))
        }
        Some(_) => {}
    }
    lines.truncate(usize::from(inner.height).saturating_sub(working.iter().count()));
    lines.extend(working.iter().flat_map(|row| wrapped(row, width, &mut 0, app)));
    canvas.lines(inner, lines);
}

fn labelled(label: &str, spans: Vec<Span<'static>>, app: &App) -> Line<'static> {
    [Span::styled(format!("{label:<LABEL_WIDTH$}"), app.theme.title)].into_iter().chain(spans).collect()
}

fn wrapped(row: &Row, width: usize, spare: &mut usize, app: &App) -> Vec<Line<'static>> {
    let value = &row.value.content;
    let mut parts = wrap(&format!("{value}{}", row.remark), width);
    let kept = parts.len().min(1 + *spare).min(3);
    *spare -= kept - 1;
    let rest = parts.split_off(kept - 1).join(" ");
    parts.push(rest);
    let line = |(index, part): (usize, String)| match part.strip_prefix(&**value).filter(|_| index == 0) {
        Some(remark) => labelled(row.label, vec![row.value.clone(), remark.to_owned().into()], app),
        None => labelled(if index == 0 { row.label } else { "" }, vec![part.into()], app),
    };
    parts.into_iter().enumerate().map(line).collect()
}

/// A property that has no value yet, with why not.
fn pending(label: &'static str, property: Property, app: &App) -> Row {
    let left_out = app.facts.report.left_out.iter().find(|work| work.property == property);
    let remark = left_out.map(|work| {
        work.seconds.map_or(", over a minute".to_owned(), |seconds| format!(", about {}", duration(seconds)))
    });
    row(label, if app.facts.running { "…" } else { "undecided" }, app.theme.faint, remark.unwrap_or_default())
}

fn rows(app: &App) -> Vec<Row> {
    let (subject, report, theme) = (&app.facts.subject, &app.facts.report, &app.theme);
    let answer = |yes: bool| if yes { ("yes", theme.good) } else { ("no", theme.bad) };
    let number = |label, bounds, remark: String| {
        row(
            label,
            format!("{bounds}"),
            theme.text.bold(),
            format!("{:1$}{remark}", "", 4usize.saturating_sub(format!("{bounds}").len()).max(2)),
        )
    };
    let minimum =
        |label, minimum: &Minimum, property, zero: bool, remark: Option<String>| match minimum.bounds() {
            Some(bounds) => number(
                label,
                bounds,
                minimum
                    .words
                    .map(|words| counted(words, "word"))
                    .into_iter()
                    .chain(remark)
                    .collect::<Vec<_>>()
                    .join("; "),
            ),
            None if zero => row(label, "undefined", theme.faint, ""),
            None => pending(label, property, app),
        };
    let verdict = |label, verdict: &Verdict| match verdict.answer {
        None if app.facts.running && !verdict.undefined => pending(label, Property::Duality, app),
        known => {
            // The pane has room for the type, but not for what it means.
            let reason = verdict.reason.split(':').next().unwrap_or_default();
            row(
                label,
                verdict.word(),
                if known == Some(true) { theme.good } else { theme.text },
                if reason.is_empty() { String::new() } else { format!(", {reason}") },
            )
        }
    };
    let (word, style) = answer(report.cis.holds());
    let cis = match report.cis {
        Cis::OtherPartition { .. } if app.guest.is_none() => {
            row("CIS", word, theme.notice, ", on another split")
        }
        _ => row("CIS", word, style, &describe::cis(&report.cis, subject)[word.len()..]),
    };
    let order = match report.gci_order() {
        Some(order) => number("GCI order", order, describe::resistance(order)),
        None if report.cis.holds() => pending("GCI order", Property::DualDistance, app),
        None => row("GCI order", "none", theme.faint, ", since the code is not CIS"),
    };
    let standing = report.code.bounds().and_then(|bounds| describe::standing(subject, bounds));
    let mut rows = vec![
        cis,
        order,
        minimum("d", &report.code, Property::Distance, subject.dimension() == 0, standing),
        minimum(
            "dual d",
            &report.dual,
            Property::DualDistance,
            subject.dimension() == subject.length(),
            None,
        ),
        verdict("sd", &report.self_dual),
        verdict("fsd", &report.formally_self_dual),
        verdict("isodual", &report.isodual),
    ];
    match subject {
        Subject::Linear(_) => rows.push(report.automorphisms.as_ref().map_or_else(
            || pending("|Aut|", Property::Automorphisms, app),
            |order| row("|Aut|", order.to_string(), theme.text, ""),
        )),
        Subject::Z4(code) => {
            let ((free, torsion), (word, style)) = (code.ranks(), answer(code.ranks().1 == 0));
            rows.insert(0, row("free", word, style, format!(", type 4^{free} 2^{torsion}")));
        }
        Subject::Table(table) => {
            let witness = report.dual.distance.map(|distance| table.unpair(distance.witness));
            rows.extend(
                witness.map(|(a, b)| row("witness", format!("a = {a:#x}, b = {b:#x}"), theme.text, "")),
            );
        }
    }
    rows.extend(app.facts.class.map(|class| row("class", class.name(), theme.text, "")));
    let a = app.code().a();
    if app.guest.is_none() && a.ring() == Ring::Binary && a.is_circulant() {
        rows.push(row(
            "gcd test",
            "",
            theme.text,
            format!("gcd(f, x^{} + 1) = {}", a.width(), common_factor(a.width(), a.rows()[0])),
        ));
    }
    rows
}

fn histograms(app: &App) -> Vec<(&'static str, Vec<BigUint>)> {
    let report = &app.facts.report;
    match (&report.spectrum, &report.weights) {
        (Some(spectrum), _) => vec![
            ("distances", spectrum.distance_distribution().numerators),
            ("of dual", spectrum.dual_distance_distribution().numerators),
        ],
        (None, Some(weights)) => [("weights", &weights.code), ("of dual", &weights.dual)]
            .into_iter()
            .filter(|(_, counts)| !counts.is_empty())
            .map(|(label, counts)| (label, counts.clone()))
            .collect(),
        (None, None) => Vec::new(),
    }
}

/// A value a column. On a square-root scale the light words, which matter most, stay in sight.
fn scaled(counts: &[BigUint], width: usize) -> Vec<f64> {
    let roots: Vec<f64> = counts.iter().map(|count| count.to_f64().unwrap_or(0.0).sqrt()).collect();
    let peak = roots.iter().copied().fold(1.0, f64::max);
    let columns =
        roots.chunks(roots.len().div_ceil(width)).map(|run| run.iter().copied().fold(0.0, f64::max) / peak);
    columns.flat_map(|value| std::iter::repeat_n(value, (width / roots.len()).clamp(1, 4))).collect()
}

fn axis(length: usize, width: usize) -> String {
    let half = (length / 2).to_string();
    if width < 12 {
        format!("0{length:>0$}", width.saturating_sub(1).max(3))
    } else {
        format!("0{half:>0$}{length:>1$}", width / 2, width - 1 - width / 2)
    }
}

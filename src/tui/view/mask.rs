//! The Mask tab: the function as text, and its leakage.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::information;
use super::widgets::{Canvas, bars};
use crate::describe::mask::{MODEL_LIMITS, MODEL_LIMITS_BRIEFLY};
use crate::mask::NoMask;
use crate::mask::leakage::Moment;
use crate::tui::app::App;
use crate::tui::commands::{Command, Editing, InMask};
use crate::tui::layout::{Panes, below};
use crate::tui::wrap::wrap;

const ROOM_FOR_BOTH: u16 = 36;
const ROOM_FOR_ALL_LIMITS: u16 = 24;

pub(super) fn draw(canvas: &mut Canvas, panes: &Panes, app: &App) {
    let (theme, key) = (&app.theme, |command: Command| app.keymap.key(command));
    let sheet = app.mask_sheet();
    let (top, left) = app.mask.scroll;
    let footer = sheet.and_then(|sheet| sheet.as_ref().ok()).map(|sheet| {
        format!("line {} of {}; x1 is the most significant bit", top + 1, sheet.listing.lines.len())
    });
    let (report, bits) = (&app.facts.report, app.facts.subject.dimension());
    let of_shares = report
        .shares
        .as_ref()
        .zip(report.order_of_shares())
        .map(|(shares, order)| format!("{} shares of {bits} bits, order {order}, ", shares.count()));
    let order = report
        .gci_order()
        .map(|order| format!("{bits} bits, GCI order {order}, "))
        .or(of_shares)
        .filter(|_| footer.is_some())
        .unwrap_or_default();
    let inner = canvas.pane(
        panes.main,
        "Mask",
        &format!("{order}{}", app.mask.format.summary()),
        &footer.unwrap_or_default(),
    );
    match sheet {
        Some(Ok(sheet)) => {
            let line = |(index, text): (usize, &String)| {
                let is_comment = index < sheet.listing.comments;
                Line::styled(
                    text.chars().skip(left).collect::<String>(),
                    if is_comment { theme.faint } else { theme.text },
                )
            };
            canvas.lines(inner, sheet.listing.lines.iter().enumerate().skip(top).map(line));
        }
        Some(Err(why)) => {
            let resplit = if matches!(why, NoMask::OtherSplit(_)) && app.code().is_some() {
                format!("On the Explore tab, {} applies that split. ", key(Editing::Resplit.into()))
            } else {
                String::new()
            };
            let text = format!(
                "{why}.\n\n{resplit}{} opens the strongest built-in mask of any width.",
                key(InMask::Bits.into())
            );
            canvas.lines(inner, wrap(&text, inner.width.into()).into_iter().map(Line::from));
        }
        None => canvas.lines(inner, [Line::from("…")]),
    }
    leakage(canvas, panes.side, app);
}

/// Both charts if there is room, and else the one that was asked for.
fn leakage(canvas: &mut Canvas, area: Rect, app: &App) {
    let sheet = app.mask_sheet().and_then(|sheet| sheet.as_ref().ok());
    let all_moments = sheet.map_or(&[][..], |sheet| &sheet.moments);
    let upper = match area.height {
        _ if all_moments.is_empty() => 0,
        ROOM_FOR_BOTH.. => area.height / 2,
        _ if app.mask.prefers_information => 0,
        _ => area.height,
    };
    let last = |canvas: &mut Canvas, inner: Rect| {
        let limits = if area.height < ROOM_FOR_ALL_LIMITS { MODEL_LIMITS_BRIEFLY } else { MODEL_LIMITS };
        let limits = wrap(limits, inner.width.into());
        let room = Rect { height: inner.height.saturating_sub(limits.len() as u16), ..inner };
        canvas.lines(
            below(inner, room.height),
            limits.into_iter().map(|line| Line::styled(line, app.theme.faint)),
        );
        room
    };
    if upper > 0 {
        let inner = canvas.pane(
            Rect { height: upper, ..area },
            "Leakage",
            "E[L^k | Z] across secrets Z, L = wt(Z⊕M) + wt(F(M))",
            "",
        );
        let room = if upper == area.height { last(canvas, inner) } else { inner };
        canvas.lines(room, moments(all_moments, room, app));
    }
    if upper < area.height {
        let inner = canvas.pane(below(area, upper), "Information", "bits that leak at noise σ", "");
        let room = last(canvas, inner);
        canvas.lines(room, sheet.map(|_| information::chart(room, app)).unwrap_or_default());
    }
}

/// A strip for each moment, scaled to its own range. A column shows the secret that strays furthest.
fn strip(moment: &Moment, width: usize) -> Vec<f64> {
    let (least, most) = moment.range();
    let height = |&sum: &u128| {
        if least == most { 0.5 } else { 0.1 + 0.9 * (sum - least) as f64 / (most - least) as f64 }
    };
    let mean = moment.sums.iter().map(height).sum::<f64>() / moment.sums.len() as f64;
    let column = |x: usize| {
        let first = x * moment.sums.len() / width;
        let secrets = &moment.sums[first..((x + 1) * moment.sums.len() / width).max(first + 1)];
        secrets.iter().map(height).max_by(|a, b| (a - mean).abs().total_cmp(&(b - mean).abs())).unwrap_or(0.0)
    };
    (0..width).map(column).collect()
}

fn moments(moments: &[Moment], area: Rect, app: &App) -> Vec<Line<'static>> {
    let figures = |moment: &Moment| match moment.range() {
        (least, most) if least == most => format!("flat   {}", moment.decimal(least)),
        (least, most) => format!("leaks  {} to {}", moment.decimal(least), moment.decimal(most)),
    };
    let figures: Vec<String> = moments.iter().map(figures).collect();
    let width = usize::from(area.width)
        .saturating_sub(7 + figures.iter().map(String::len).max().unwrap_or(0))
        .max(12);
    let tier = (usize::from(area.height) / moments.len()).clamp(1, 4);
    let mut lines = Vec::new();
    for ((moment, figures), k) in moments.iter().zip(figures).zip(1..) {
        let style = if moment.is_flat() { app.theme.chart } else { app.theme.bad };
        let mut strips = match (moment.is_flat(), tier) {
            (true, _) => vec!["─".repeat(width)],
            (false, tier) => bars(&strip(moment, width), tier),
        };
        let last = strips.pop().unwrap_or_default();
        lines.extend(
            strips.into_iter().map(|strip| Line::from(vec!["     ".into(), Span::styled(strip, style)])),
        );
        lines.push(Line::from(vec![
            Span::styled(format!("k={k:<3}"), app.theme.title),
            Span::styled(last, style),
            format!("  {figures}").into(),
        ]));
        lines.extend((tier > 1).then(Line::default));
    }
    // The first moments are the dullest, so those give way.
    lines.split_off(lines.len().saturating_sub(area.height.into()))
}

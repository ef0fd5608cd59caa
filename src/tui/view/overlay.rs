//! The command line, pickers and pages.

use ratatui::layout::{Margin, Position, Rect};
use ratatui::text::{Line, Span};
use tui_input::Input;
use unicode_width::UnicodeWidthChar;

use super::search;
use super::widgets::Canvas;
use crate::tui::app::App;
use crate::tui::layout::{self, first_listed, popup};
use crate::tui::overlay::{Overlay, Page, Picker, Prompt};
use crate::tui::pages::{self, PAGE_WIDTH};
use crate::tui::wrap::wrap;

const MOST_COMPLETIONS: usize = 7;

/// Returns where the text cursor belongs, if anywhere.
pub(super) fn draw(canvas: &mut Canvas, overlay: &Overlay, app: &App) -> Option<Position> {
    match overlay {
        Overlay::Prompt(prompt) => return Some(draw_prompt(canvas, prompt, app)),
        Overlay::Picker(picker) => return Some(draw_picker(canvas, picker, app)),
        Overlay::Page { page, scroll } => {
            let lines = pages::lines(app, page);
            let area = popup(app.screen, PAGE_WIDTH, lines.len().min(1000) as u16 + 2);
            let title = match page {
                Page::Help => "Help",
                Page::Details => "Details",
                Page::Message(_) => "Message",
            };
            canvas.clear(area);
            let more = if *scroll < pages::scroll_limit(app, page) { "↓ more" } else { "" };
            let inner = canvas.pane(area, title, "", more);
            canvas.lines(inner, lines.into_iter().skip(*scroll));
        }
        Overlay::Finds => {
            let area = layout::body(app.screen);
            canvas.clear(area);
            search::draw(canvas, area, app);
        }
    }
    None
}

/// Draws a line of input after its sign, scrolled to show the cursor.
fn draw_input(canvas: &mut Canvas, area: Rect, sign: &str, input: &Input, app: &App) -> Position {
    let room = usize::from(area.width).saturating_sub(sign.len() + 2);
    let before: Vec<char> = input.value().chars().take(input.cursor()).collect();
    let widths = before.iter().rev().scan(0, |used, c| {
        *used += c.width().unwrap_or(1);
        Some(*used)
    });
    let (count, used) =
        widths.take_while(|&used| used <= room).fold((0, 0), |(count, _), used| (count + 1, used));
    let shown: String = input.value().chars().skip(before.len() - count).take(room + 2).collect();
    canvas.clear(area);
    canvas.lines(area, [Line::from(vec![Span::styled(sign.to_owned(), app.theme.key), shown.into()])]);
    Position::new(area.x + (sign.len() + used) as u16, area.y)
}

fn draw_prompt(canvas: &mut Canvas, prompt: &Prompt, app: &App) -> Position {
    let (screen, choices) = (app.screen, &prompt.completions.choices);
    let help = wrap(&prompt.completions.help, usize::from(screen.width) - 2)
        .into_iter()
        .filter(|line| !line.is_empty());
    let column = choices.iter().map(|(word, _)| word.chars().count()).max().unwrap_or(0).min(40);
    let choice = |(index, (word, meaning)): (usize, &(String, String))| {
        let style = if Some(index) == prompt.chosen { app.theme.selected } else { app.theme.text };
        Line::from(vec![
            Span::styled(format!(" {word:<column$} "), style),
            Span::styled(format!(" {meaning}"), app.theme.faint),
        ])
    };
    let first = first_listed(prompt.chosen.unwrap_or(0), choices.len(), MOST_COMPLETIONS);
    let mut lines: Vec<Line> =
        choices.iter().enumerate().skip(first).take(MOST_COMPLETIONS).map(choice).collect();
    lines.extend(help.take(3).map(|line| Line::styled(format!(" {line}"), app.theme.notice)));
    if !lines.is_empty() {
        let more = if choices.len() > MOST_COMPLETIONS {
            format!(" {} choices ", choices.len())
        } else {
            String::new()
        };
        lines.insert(
            0,
            Line::styled(format!("─{more:─<0$}", usize::from(screen.width) - 1), app.theme.border),
        );
    }
    let area = Rect::new(0, screen.height - 2 - lines.len() as u16, screen.width, lines.len() as u16);
    canvas.clear(area);
    canvas.lines(area, lines);
    draw_input(canvas, Rect::new(0, screen.height - 2, screen.width, 1), ":", &prompt.input, app)
}

fn draw_picker(canvas: &mut Canvas, picker: &Picker, app: &App) -> Position {
    let (area, matches) = (layout::picker(app.screen), picker.matches());
    canvas.clear(area);
    canvas.pane(area, &picker.title, "", &format!("{} of {}", matches.len(), picker.items.len()));
    let column = picker.items.iter().map(|item| item.label.chars().count()).max().unwrap_or(0);
    let line = |index: usize| {
        Line::from(vec![
            format!("{:<column$}  ", matches[index].label).into(),
            Span::styled(matches[index].detail.clone(), app.theme.faint),
        ])
    };
    canvas.list(layout::picker_list(app.screen), matches.len(), picker.selected, line);
    if matches.is_empty() {
        let text = if picker.opens_text {
            " no sample matches: enter opens this as a path or a recipe"
        } else {
            " nothing matches"
        };
        canvas.lines(layout::picker_list(app.screen), [Line::styled(text, app.theme.faint)]);
    }
    draw_input(canvas, Rect { height: 1, ..area.inner(Margin::new(1, 1)) }, "> ", &picker.filter, app)
}

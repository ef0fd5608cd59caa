//! LaTeX arrays and matrix environments.

use super::Finds;
use super::cells::{Cell, to_grid};
use super::context::Context;
use super::grid::{Fault, MAX_ENTRIES, fault, too_many_entries};

/// Commands whose argument is no entry.
const WITH_ARGUMENT: [&str; 6] = ["cline", "hspace", "vspace", "noalign", "color", "phantom"];

pub(super) fn read(text: &str, finds: &mut Finds) -> Result<(), Fault> {
    let mut at = 0;
    while let Some(found) = text[at..].find("\\begin{") {
        let (previous_end, start) = (at, at + found);
        at = start + "\\begin{".len();
        let name =
            text[at..].split(|c: char| !c.is_ascii_alphabetic() && c != '*').next().unwrap_or_default();
        let has_columns = ["array", "tabular"].contains(&name);
        if !has_columns && !name.trim_end_matches('*').ends_with("matrix") {
            continue;
        }
        let Some(length) = text[at..].find("\\end{") else {
            return fault(start, format!("\\begin{{{name}}} is never closed; is the text cut short?"));
        };
        let body = skip_group(text[at + name.len()..at + length].trim_start_matches('}'), '[', ']');
        let body = if has_columns { skip_group(body, '{', '}') } else { body };
        at += length;
        if body.contains(|c: char| c.is_ascii_digit()) {
            let context = Context::new(text, previous_end, start, at);
            let role = finds.options.role;
            finds.add_lazily(|| {
                rows(text, body)
                    .and_then(|rows| to_grid(&rows, "LaTeX", role))
                    .and_then(|grid| context.apply(grid))
            });
        }
        finds.check_count(start)?;
    }
    Ok(())
}

/// The text after a leading group, if there is one.
fn skip_group(text: &str, open: char, close: char) -> &str {
    let Some(inside) = text.trim_start().strip_prefix(open) else { return text };
    let mut depth = 1;
    let end = inside.find(|c| {
        depth += i32::from(c == open) - i32::from(c == close);
        depth == 0
    });
    end.map_or(&inside[inside.len()..], |end| &inside[end + 1..])
}

fn rows<'a>(text: &'a str, body: &'a str) -> Result<Vec<Vec<Cell<'a>>>, Fault> {
    let (mut rows, mut count) = (Vec::new(), 0);
    for line in body.split("\\\\").flat_map(|line| line.split("\\cr")) {
        let mut row = Vec::new();
        for field in skip_group(line, '[', ']').split('&') {
            let before = row.len();
            push_words(text, field, &mut row);
            if row.len() == before && line.contains('&') {
                return Err(Cell::within(text, &field[..0]).complaint());
            }
            count += 1 + row.len() - before;
            if count > 2 * MAX_ENTRIES {
                return too_many_entries(Cell::within(text, body).offset);
            }
        }
        rows.extend((!row.is_empty()).then_some(row));
    }
    Ok(rows)
}

/// Skips rules, fonts, spacing and braces. Dots stay, so that they are complained of.
fn push_words<'a>(text: &'a str, mut rest: &'a str, words: &mut Vec<Cell<'a>>) {
    let is_filler = |c: char| c.is_whitespace() || "{}$~|".contains(c);
    while words.len() <= MAX_ENTRIES {
        rest = rest.trim_start_matches(is_filler);
        let Some(first) = rest.chars().next() else { return };
        let tail = &rest[first.len_utf8()..];
        let length = match first {
            '\\' => tail
                .find(|c: char| !c.is_ascii_alphabetic())
                .unwrap_or(tail.len())
                .max(tail.chars().next().map_or(0, char::len_utf8)),
            _ => tail.find(|c| is_filler(c) || c == '\\').unwrap_or(tail.len()),
        };
        let (word, after) = rest.split_at(first.len_utf8() + length);
        rest = if word.strip_prefix('\\').is_some_and(|name| WITH_ARGUMENT.contains(&name)) {
            skip_group(after, '{', '}')
        } else {
            after
        };
        if first != '\\' || word.contains("dot") || word == "\\begin" {
            words.push(Cell::within(text, word));
        }
    }
}

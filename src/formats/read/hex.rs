//! Tables in bare hex: one string, or values set apart by spaces or commas.

use super::cells::Cell;
use super::grid::{Entry, Fault, Grid, fault, too_many_entries};
use crate::formats::Role;

/// Four digits for each entry of a 16-bit table.
const MOST_DIGITS: usize = 4 << 16;

fn is_separator(c: char) -> bool {
    c.is_whitespace() || ",;:|\"'[]{}()\\+".contains(c)
}

/// The hex words of a line. In a line of code, only what stands in quotes counts.
fn words<'a>(text: &'a str, line: &'a str) -> Option<Vec<Cell<'a>>> {
    let quoted = line.split(['"', '\'']).nth(1).filter(|_| line.contains(['=', '(']));
    // Papers label the two lines of an S-box `x` and `S(x)`.
    let labelled = line
        .trim_start()
        .split_once([' ', '\t'])
        .filter(|(label, _)| ["x", "(x)", "[x]"].iter().any(|end| label.ends_with(end)));
    let parts = quoted
        .or(labelled.map(|(_, rest)| rest))
        .unwrap_or(line)
        .split(is_separator)
        .filter(|word| !word.is_empty());
    let bare = |word: &'a str| word.strip_prefix("0x").filter(|rest| rest.len() > 4).unwrap_or(word);
    let words = parts.take(MOST_DIGITS + 1).map(|word| Cell::within(text, bare(word)));
    words.map(|word| word.text.bytes().all(|byte| byte.is_ascii_hexdigit()).then_some(word)).collect()
}

/// `None` if the text is not one run of such lines, or could as well be decimal or a matrix.
pub(super) fn read(text: &str, role: Option<Role>) -> Option<Result<Grid, Fault>> {
    let (mut all, mut ended): (Vec<Cell>, _) = (Vec::new(), None);
    for line in text.lines() {
        match (words(text, line), ended) {
            (Some(words), _) if words.is_empty() => {}
            (Some(words), None) if all.len() <= MOST_DIGITS => all.extend(words),
            (Some(_), _) => return None,
            (None, _) => ended = ended.or((!all.is_empty()).then_some(line)),
        }
    }
    let digits = || all.iter().flat_map(|word| word.text.bytes());
    let varied = role == Some(Role::Table)
        || (digits().count() >= 8 && 4 * digits().filter(|&digit| digit > b'3').count() >= digits().count());
    let letters = digits().filter(u8::is_ascii_alphabetic).count();
    // A stray letter among decimal numbers is a typing error, not hex.
    // So is a line of column names over a matrix.
    let first_line_end = all
        .first()
        .and_then(|word| Some(word.offset + text[word.offset..].find('\n')?))
        .unwrap_or(text.len());
    let mut below =
        all.iter().filter(|word| word.offset > first_line_end).flat_map(|word| word.text.bytes()).peekable();
    let over_matrix = below.peek().is_some() && below.all(|digit| digit <= b'3');
    if !varied
        || over_matrix
        || letters == 0
        || 25 * letters < digits().count()
        || role.is_some_and(|role| role != Role::Table)
    {
        return None;
    }
    // Two lines stay two rows, since the first may be the inputs.
    let mut grid = table(&all);
    if let (Ok(grid), true) =
        (&mut grid, text[all[0].offset..all[all.len() - 1].offset].matches('\n').count() == 1)
    {
        grid.reshape(grid.width() / 2);
    }
    Some(grid)
}

fn table(words: &[Cell]) -> Result<Grid, Fault> {
    let entry = |cell: Cell| Entry {
        value: i64::from_str_radix(cell.text, 16).unwrap_or(i64::MAX),
        offset: cell.offset,
    };
    let (offset, length) = (words[0].offset, words.iter().map(|word| word.text.len()).sum::<usize>());
    if length > MOST_DIGITS {
        return too_many_entries(offset);
    }
    let entries = if words.len() > 1 && words.iter().all(|word| word.text.len() <= 4) {
        words.iter().copied().map(entry).collect()
    } else {
        let digits: Vec<(u8, usize)> =
            words.iter().flat_map(|word| word.text.bytes().zip(word.offset..)).collect();
        let cut = |width: usize| -> Vec<Entry> {
            let value = |run: &[(u8, usize)]| {
                run.iter().fold(0, |value, &(digit, _)| {
                    16 * value + i64::from(char::from(digit).to_digit(16).unwrap_or(0))
                })
            };
            digits.chunks(width).map(|run| Entry { value: value(run), offset: run[0].1 }).collect()
        };
        // The narrowest entries that can number a table of this size.
        let fits = |width: &usize| {
            length % width == 0 && (length / width).is_power_of_two() && length / width <= 1 << (4 * width)
        };
        match (1..=4).find(fits) {
            Some(width) => cut(width),
            None if length < 24 => cut(1),
            None if length % 2 == 0 && length < 768 => cut(2),
            None => {
                return fault(
                    offset,
                    format!(
                        "{length} hex digits make no table: 16 entries take 16 digits, 256 take 512, and so on"
                    ),
                );
            }
        }
    };
    Ok(Grid { rows: vec![entries], offset, format: "hex digits", role: Some(Role::Table), ..Grid::default() })
}

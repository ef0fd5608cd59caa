//! Single entries, as different tools spell them.

use super::fault::{Alphabet, Cause, Fault, fault};
use super::grid::{Entry, Grid, Layout, MAX_ENTRIES, too_many_entries};
use crate::formats::Role;
use crate::text::excerpt;

/// What Rust lets follow a number.
const INTEGER_TYPES: [&str; 10] = ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64"];

/// The text of one entry, or of several digits in a row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell<'a> {
    pub text: &'a str,
    pub offset: usize,
}

impl<'a> Cell<'a> {
    /// `part` must be a slice of `whole`.
    pub(super) fn within(whole: &str, part: &'a str) -> Self {
        Self { text: part, offset: part.as_ptr() as usize - whole.as_ptr() as usize }
    }

    /// Whether it is digits alone, which may be one number or a packed row.
    pub(super) fn is_digits(self) -> bool {
        !self.text.is_empty() && self.text.bytes().all(|byte| byte.is_ascii_digit())
    }

    pub(super) fn is_data(self) -> bool {
        self.is_digits() || self.number().is_some()
    }

    /// The start of the text, for a message.
    pub(super) fn quoted(self) -> String {
        /// Enough to find it again.
        const LONGEST: usize = 24;
        excerpt(self.text, LONGEST)
    }

    /// The base and the digits of a number that says its base: `0x1f`, Verilog's `4'hA`, VHDL's `x"A"`.
    fn based(self) -> Option<(u32, &'a str)> {
        let (prefix, digits) = match self.text.as_bytes() {
            [b'0', letter, ..] if letter.is_ascii_alphabetic() => (*letter, &self.text[2..]),
            [letter, b'"', .., b'"'] => (*letter, &self.text[2..self.text.len() - 1]),
            _ => {
                let (size, rest) = self.text.split_once('\'')?;
                (
                    *rest.as_bytes().first().filter(|_| size.bytes().all(|byte| byte.is_ascii_digit()))?,
                    rest.get(1..)?,
                )
            }
        };
        let base = match prefix.to_ascii_lowercase() {
            b'b' => 2,
            b'o' => 8,
            b'd' => 10,
            b'x' | b'h' => 16,
            _ => return None,
        };
        Some((base, digits))
    }

    pub(super) fn is_hex(self) -> bool {
        self.based().is_some_and(|(base, _)| base == 16)
    }

    /// The number of bits that a literal of Verilog or VHDL has.
    pub(super) fn stated_bits(self) -> Option<usize> {
        let (base, digits) = self.based()?;
        match self.text.split_once('\'') {
            Some((size, _)) => size.parse().ok(),
            None => self.text.ends_with('"').then(|| digits.len() * base.ilog2() as usize),
        }
    }

    /// A whole number of any width that a row can have. Without a base of its own, it is in `base`.
    pub(super) fn wide_number(self, base: u32) -> Option<u128> {
        let (base, digits) = self.based().unwrap_or((base, self.text));
        let untyped = INTEGER_TYPES.iter().find_map(|suffix| digits.strip_suffix(suffix)).unwrap_or(digits);
        let digits = untyped.trim_end_matches(['u', 'U', 'l', 'L']);
        u128::from_str_radix(&digits.replace('_', ""), base).ok().filter(|_| !digits.starts_with(['_', '+']))
    }

    pub(super) fn number(self) -> Option<i64> {
        let text = self.text;
        if let [digit @ b'0'..=b'9'] = text.as_bytes() {
            return Some(i64::from(digit - b'0'));
        }
        if let Some(symbol) = text.strip_prefix("ZmodnZObj(") {
            let (value, modulus) = symbol.strip_suffix(')')?.split_once(',')?;
            return value.trim().parse().ok().filter(|_| modulus.trim() == "4");
        }
        match text {
            "." | "0*Z(2)" | "False" | "false" | "FALSE" => Some(0),
            "Z(2)^0" | "Z(2)" | "True" | "true" | "TRUE" => Some(1),
            _ if !text.starts_with(|c: char| c.is_ascii_digit() || "+-'".contains(c))
                && !text.ends_with('"') =>
            {
                None
            }
            _ => text
                .parse()
                .ok()
                .or_else(|| self.wide_number(10).map(|value| value.try_into().unwrap_or(i64::MAX)))
                .or_else(|| whole_float(text)),
        }
    }

    pub(super) fn entry(self) -> Result<Entry, Fault> {
        Ok(Entry::new(self.number().ok_or_else(|| self.complaint())?, self.offset))
    }

    /// Why this is no entry, pointing at the first character that spoils it.
    pub(super) fn complaint(self) -> Fault {
        let elided = ["...", "…", "⋯", "⋮", "dots"].iter().any(|dots| self.text.contains(dots));
        let spoiler = self
            .text
            .char_indices()
            .find(|(_, c)| !c.is_ascii_digit())
            .filter(|&(at, c)| at > 0 && !".,".contains(c) && !self.is_hex());
        let (skip, cause) = match spoiler {
            _ if self.text.is_empty() => (0, Cause::MissingEntry),
            _ if elided => (0, Cause::LeftOut),
            _ if self.text.contains("Z(") => (0, Cause::NotInGf2(self.quoted())),
            Some((at, c)) => (at, Cause::NotADigit(c)),
            None => (0, Cause::NotANumber(self.quoted())),
        };
        Fault { offset: self.offset + skip, cause }
    }
}

/// Such as `1.`, `1,0`, `1E+00` or `1.000e+00`.
fn whole_float(text: &str) -> Option<i64> {
    let starts_well = matches!(text.trim_start_matches(['+', '-']).as_bytes(), [b'0'..=b'9', ..]);
    let value: f64 =
        text.replace(',', ".").parse().ok().filter(|_| starts_well && text.contains(['.', ',', '+']))?;
    (value.fract() == 0.0 && value.abs() < 1e15).then_some(value as i64)
}

/// Turns rows of cells into numbers. A run of digits is a packed row, unless so many digits are
/// above 3 that these must be the numbers of a table.
pub(super) fn to_grid(rows: &[Vec<Cell>], layout: Layout, role: Option<Role>) -> Result<Grid, Fault> {
    let cells = || rows.iter().flatten().copied();
    let digits = || cells().filter(|cell| cell.is_digits()).flat_map(|cell| cell.text.bytes());
    let bit_rows = rows
        .iter()
        .all(|row| row.len() == 1 && 1usize.checked_shl(row[0].text.len() as u32) == Some(rows.len()));
    let numbers = (role == Some(Role::Table) && !bit_rows)
        || 8 * digits().filter(|&digit| digit > b'3').count() > digits().count().max(8);
    let packed = !numbers || cells().count() == 1;
    let offset = cells().next().map_or(0, |cell| cell.offset);
    if packed && digits().count() > MAX_ENTRIES {
        return too_many_entries(offset);
    }
    let literal_width =
        cells().next().filter(|_| role != Some(Role::Table)).map_or(0, |cell| cell.text.len());
    let is_literal_row = |cell: Cell| {
        cell.text.starts_with("0b")
            && cell.text.len() == literal_width
            && cell.text[2..].bytes().all(|digit| b"01".contains(&digit))
    };
    if literal_width > 3
        && cells().all(is_literal_row)
        && 1usize.checked_shl(literal_width as u32 - 2) != Some(cells().count())
    {
        let rows: Vec<Vec<Cell>> =
            cells().map(|cell| vec![Cell { text: &cell.text[2..], offset: cell.offset + 2 }]).collect();
        return to_grid(&rows, layout, role);
    }
    grid_of(rows, layout, packed)
}

/// For lists in a program, where `10` is ten.
pub(super) fn grid_of_numbers(rows: &[Vec<Cell>], layout: Layout) -> Result<Grid, Fault> {
    grid_of(rows, layout, false)
}

fn grid_of(rows: &[Vec<Cell>], layout: Layout, packed: bool) -> Result<Grid, Fault> {
    let cells = || rows.iter().flatten().copied();
    let mut grid = Grid::new(layout, cells().next().map_or(0, |cell| cell.offset), Vec::new());
    for row in rows {
        let mut entries = Vec::with_capacity(row.len());
        for &cell in row {
            if packed && cell.is_digits() {
                entries.extend(
                    cell.text
                        .bytes()
                        .zip(cell.offset..)
                        .map(|(digit, offset)| Entry::new((digit - b'0').into(), offset)),
                );
            } else if cell.is_digits() && cell.number().is_none() {
                return fault(cell.offset, Cause::TooLarge(cell.quoted()));
            } else {
                entries.push(cell.entry()?);
            }
        }
        grid.rows.push(entries);
    }
    grid.role = (cells().any(Cell::is_hex) && !grid.is_binary()).then_some(Role::Table);
    grid.alphabet = cells().next().and_then(|cell| match cell.text {
        text if text.contains("Z(2)") => Some(Alphabet::BINARY),
        text if text.starts_with("ZmodnZ") => Some(Alphabet::Modulo(4)),
        _ => None,
    });
    Ok(grid)
}

/// Splits a line at commas, semicolons, tabs, bars, ampersands and spaces. An empty field between
/// two delimiters stays as an empty cell, since skipping it would shift the rest.
pub(super) fn split_line<'a>(whole: &'a str, line: &'a str) -> Vec<Cell<'a>> {
    // Beside semicolons or tabs, or inside quotes, a comma is a decimal mark.
    let content = line.trim_end().trim_end_matches(['\\', ';', ',']);
    let decimal_commas = content.contains([';', '\t'])
        && content.split([';', '\t']).all(|field| field.matches(',').count() <= 1 && !field.contains(", "));
    let delimiter = [';', '&']
        .into_iter()
        .find(|&c| content.contains(c))
        .or((content.contains(',') && !decimal_commas).then_some(','));
    let mut cells = Vec::new();
    for field in content.split(|c| Some(c) == delimiter) {
        let before = cells.len();
        let words =
            field.split(|c: char| c.is_whitespace() || c == '|').map(|word| word.trim_matches(['"', '\'']));
        let words = words.map(|word| word.strip_suffix(',').unwrap_or(word)).filter(|word| !word.is_empty());
        cells.extend(words.map(|word| Cell::within(whole, word)).take(MAX_ENTRIES + 1 - before));
        if cells.len() > MAX_ENTRIES {
            break;
        }
        if cells.len() == before {
            cells.push(Cell::within(whole, &field[..0]));
        }
    }
    cells.truncate(cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1));
    cells
}

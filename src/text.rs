//! Small pieces of wording that several layers share.

/// Characters that a terminal or an editor would obey instead of showing.
pub(crate) fn is_unsafe(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Users' text as one line that is safe to show.
pub(crate) fn printable(text: &str) -> String {
    let shown = |c: char| match c {
        '\n' | '\r' | '\t' => ' ',
        c if is_unsafe(c) => char::REPLACEMENT_CHARACTER,
        c => c,
    };
    text.chars().map(shown).collect()
}

/// Like [`printable`], but line breaks stay.
pub(crate) fn printable_lines(text: &str) -> String {
    text.split('\n').map(printable).collect::<Vec<_>>().join("\n")
}

/// The start of a text that may be too long to quote.
pub(crate) fn excerpt(text: &str, most: usize) -> String {
    let mut start: String = text.chars().take(most).collect();
    if start.len() < text.len() {
        start.push('…');
    }
    printable(&start)
}

/// `; did you mean X?` if some name is close to `typed`, or else nothing.
pub(crate) fn did_you_mean<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let typed = excerpt(&typed.to_lowercase(), 60);
    let scored = names.into_iter().map(|name| (strsim::jaro_winkler(&typed, name), name));
    let best = scored.filter(|&(score, _)| score > 0.8).max_by(|a, b| a.0.total_cmp(&b.0));
    best.map_or_else(String::new, |(_, name)| format!("; did you mean {name}?"))
}

/// Sixteen hex digits of the SHA-256 hash.
pub(crate) fn digest(text: &str) -> String {
    use sha2::Digest;
    sha2::Sha256::digest(text).iter().take(8).map(|byte| format!("{byte:02x}")).collect()
}

/// Such as `1 row` or `3 rows`.
pub(crate) fn counted<N: std::fmt::Display>(count: N, noun: &str) -> String {
    let count = count.to_string();
    let plural = if noun.ends_with('s') { "es" } else { "s" };
    format!("{count} {noun}{}", if count == "1" { "" } else { plural })
}

/// Coordinates counted from 0, shown from 1 with runs joined: `1..4, 7, 9`.
pub(crate) fn coordinates(columns: &[usize]) -> String {
    let run = |run: &[usize]| match run {
        [first, _, .., last] => format!("{}..{}", first + 1, last + 1),
        few => few.iter().map(|column| (column + 1).to_string()).collect::<Vec<_>>().join(", "),
    };
    columns.chunk_by(|a, b| a + 1 == *b).map(run).collect::<Vec<_>>().join(", ")
}

/// A time to about two digits, in the unit that suits it.
pub(crate) fn duration(seconds: f64) -> String {
    const YEAR: f64 = 365.25 * 86400.0;
    match seconds {
        ..9.95 => format!("{seconds:.1} s"),
        ..100.0 => format!("{seconds:.0} s"),
        ..6000.0 => format!("{:.0} min", seconds / 60.0),
        ..172_800.0 => format!("{:.1} h", seconds / 3600.0),
        _ if seconds < 2.0 * YEAR => format!("{:.0} days", seconds / 86400.0),
        _ if seconds < 1e4 * YEAR => format!("{:.0} years", seconds / YEAR),
        _ => format!("{:.0e} years", seconds / YEAR),
    }
}

/// Such as `950`, `4.1 k` or `12.0 M`.
pub(crate) fn magnitude(value: f64) -> String {
    match value {
        ..1e3 => format!("{value:.0}"),
        ..1e6 => format!("{:.1} k", value / 1e3),
        ..1e9 => format!("{:.1} M", value / 1e6),
        _ => format!("{:.1} G", value / 1e9),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_control_character_is_printable() {
        assert_eq!(printable("a\x1b[2J\u{9b}b\nc\u{202e}é"), "a�[2J�b c�é");
    }

    #[test]
    fn runs_of_coordinates_are_joined() {
        assert_eq!(coordinates(&[0, 1, 2, 3, 6, 8, 9]), "1..4, 7, 9, 10");
    }
}

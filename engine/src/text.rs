//! Text that comes from files or goes to people.

use std::{borrow::Cow, cmp::Ordering};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes a typed file: UTF-8 or UTF-16, with or without a byte-order mark, else Windows-1252.
/// Every kind of line end becomes `\n`.
pub fn decode(bytes: &[u8]) -> String {
    let encoding = match (Encoding::for_bom(bytes), bytes) {
        (Some((marked, _)), _) => marked,
        (None, [1..=255, 0, ..]) => UTF_16LE,
        (None, [0, 1..=255, ..]) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    let (text, _) = encoding.decode_with_bom_removal(bytes);
    // DOS editors end a file with Ctrl-Z.
    text.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n")
}

/// The character that a byte stands for in code page 437, the IBM PC's.
pub fn code_page_437(byte: u8) -> char {
    const UPPER_HALF: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
                              └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";
    let upper = byte.checked_sub(0x80).and_then(|place| UPPER_HALF.chars().nth(place.into()));
    upper.unwrap_or(byte.into())
}

/// Spells out control characters, so that text from a file cannot break a line or steer a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    fn steers(c: char) -> bool {
        c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    }
    if !text.contains(steers) {
        return text.into();
    }
    let spell = |c: char| if steers(c) { c.escape_default().to_string() } else { c.to_string() };
    text.chars().map(spell).collect::<String>().into()
}

/// A number with commas between its thousands.
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// The name among `known` that `typed` is most likely a slip for.
pub(crate) fn closest<'a>(typed: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed.to_lowercase().chars().take(256).collect();
    let slips = known.map(|name| (strsim::osa_distance(&typed, &name.to_lowercase()), name));
    let (slips, name) = slips.min_by_key(|(slips, _)| *slips)?;
    (slips <= typed.len().div_ceil(3).min(3)).then_some(name)
}

/// Orders names as people do: without regard to case, and `2` before `10`.
pub fn natural_order(a: &str, b: &str) -> Ordering {
    fn split_number(text: &str) -> (&str, &str) {
        let end = text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len());
        (text[..end].trim_start_matches('0'), &text[end..])
    }
    let (mut left, mut right) = (a, b);
    while let (Some(l), Some(r)) = (left.chars().next(), right.chars().next()) {
        let order;
        if l.is_ascii_digit() && r.is_ascii_digit() {
            let (l, r) = (split_number(left), split_number(right));
            order = (l.0.len(), l.0).cmp(&(r.0.len(), r.0));
            (left, right) = (l.1, r.1);
        } else {
            order = l.to_lowercase().cmp(r.to_lowercase());
            (left, right) = (&left[l.len_utf8()..], &right[r.len_utf8()..]);
        }
        if order.is_ne() {
            return order;
        }
    }
    left.len().cmp(&right.len()).then_with(|| a.cmp(b))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_sort_by_value_and_letters_in_any_case() {
        let mut names = ["b10", "B2", "a", "b02x", "b1"];
        names.sort_by(|a, b| natural_order(a, b));
        assert_eq!(names, ["a", "b1", "B2", "b02x", "b10"]);
    }

    #[test]
    fn escape_codes_and_tabs_are_spelt_out() {
        assert_eq!(printable("a\tb\x1b[2J\u{9b}é"), "a\\tb\\u{1b}[2J\\u{9b}é");
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let saved: [&[u8]; 5] = [
            b"(\xc3\xa9\n",
            b"\xef\xbb\xbf(\xc3\xa9\r\n",
            b"(\xe9\r\n\x1a",
            b"\xff\xfe(\0\xe9\0\r\0\n\0",
            b"\0(\0\xe9\0\n",
        ];
        for bytes in saved {
            assert_eq!(decode(bytes), "(é\n");
        }
    }
}

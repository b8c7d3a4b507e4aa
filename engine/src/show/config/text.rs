//! A config as it was typed: mending what editors do to it, and pointing at its lines.

use ron::error::SpannedError;

use crate::{
    Error,
    text::{closest, decode},
};

/// The most of one line that an error shows.
const SHOWN_CHARACTERS: usize = 200;
const QUOTES: [char; 4] = ['"', '\u{201c}', '\u{201d}', '\u{201e}'];

/// The text of a config, kept for error messages.
#[derive(Debug, Default)]
pub struct ConfigText {
    name: String,
    typed: String,
    /// Each string's value and line.
    strings: Vec<(String, usize)>,
}

impl ConfigText {
    /// Decodes a file, and gives with it strict RON that has the same lines.
    ///
    /// Curly quotes, no-break spaces and typographic minus signs become plain ones. In a string a
    /// backslash stands for itself, as in a DOS path, except in `\\`, `\"`, `\'` and `\u{..}`.
    pub(super) fn read(name: &str, bytes: &[u8]) -> (Self, String) {
        let typed = decode(bytes);
        let (mut ron, mut strings) = (String::new(), Vec::new());
        let (mut rest, mut line) = (typed.as_str(), 1);
        while let Some(first) = rest.chars().next() {
            let mut length = first.len_utf8();
            if let Some(verbatim) = comment_or_raw_string(rest) {
                length = verbatim;
                ron.push_str(&rest[..length]);
                strings.extend(rest[..length].split('"').nth(1).map(|raw| (raw.into(), line)));
            } else if QUOTES.contains(&first) {
                let (value, used, closed) = read_string(&rest[length..], first != '"');
                length += used;
                // The stray backslash makes the parser stop at a string that is left open.
                ron.push_str(&if closed { format!("{value:?}") } else { "\\".into() });
                strings.push((value, line));
            } else {
                ron.push(match first {
                    '\u{2212}' | '\u{2013}' => '-',
                    '\u{a0}' | '\u{202f}' | '\u{3000}' | '\u{feff}' | '\u{200b}' => ' ',
                    plain => plain,
                });
            }
            line += rest[..length].matches('\n').count();
            rest = &rest[length..];
        }
        (Self { name: name.into(), typed, strings }, ron)
    }

    /// The number after `version:`, in a file that does not parse.
    pub(super) fn version(&self) -> Option<u32> {
        let mut code = self.typed.lines().filter_map(|line| line.split("//").next());
        code.find_map(|line| {
            let value = line.split_once("version")?.1.trim_start().strip_prefix(':')?;
            let value = value.trim_start().trim_start_matches("Some(");
            value.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
        })
    }

    /// Words a parser's error for the person who typed the file.
    pub(super) fn explain(&self, error: &SpannedError) -> Error {
        let unknown = |what: &str, found: &str, known: &[&str]| {
            let advice = match closest(found, known.iter().copied()) {
                Some(name) => format!("did you mean `{name}`?"),
                None => format!("the choices are {}", known.join(", ")),
            };
            (format!("there is no {what} `{found}`"), Some(advice))
        };
        let number = error.span.end.line;
        let (cause, advice) = match &error.code {
            ron::Error::NoSuchStructField { expected, found, .. } => {
                unknown("field", found, expected)
            }
            ron::Error::NoSuchEnumVariant { expected, found, .. } => {
                unknown("choice", found, expected)
            }
            ron::Error::MissingStructField { field, .. } => (format!("`{field}` is missing"), None),
            ron::Error::Message(message) => (message.clone(), None),
            _ if self.typed.trim().is_empty() => {
                ("it is empty".into(), Some("the least is (playlist: [Play(\"FILE\")])".into()))
            }
            code => {
                let mut cause = code.to_string();
                cause.get_mut(..1).map(str::make_ascii_lowercase);
                (cause, advise(self.line(number), code))
            }
        };
        let error = self.at_line(number, &cause, Some(error.span.end.col));
        advice.into_iter().fold(error, Error::note)
    }

    /// Shows `error`, which came from following the path `value`, with that path's line.
    pub(crate) fn blame(&self, value: &str, error: &Error) -> Error {
        let Some((_, line)) = self.strings.iter().find(|(known, _)| known == value) else {
            return error.clone();
        };
        let words = error.to_string();
        let mut words = words.lines().map(str::trim);
        let blamed = self.at_line(*line, words.next().unwrap_or_default(), None);
        words.fold(blamed, Error::note)
    }

    fn line(&self, number: usize) -> &str {
        self.typed.lines().nth(number.saturating_sub(1)).unwrap_or_default()
    }

    fn at_line(&self, number: usize, cause: &str, column: Option<usize>) -> Error {
        let line = self.line(number).replace('\t', " ");
        let long = line.chars().count() > SHOWN_CHARACTERS;
        let first = column.filter(|_| long).unwrap_or(0).saturating_sub(SHOWN_CHARACTERS / 2);
        let shown: String = line.chars().skip(first).take(SHOWN_CHARACTERS).collect();
        let error = Error::invalid(format!("line {number}: {cause}")).in_file(&self.name);
        error.note(format!("{number} | {}", shown.trim()))
    }
}

/// The length of the comment or raw string that `text` starts with.
fn comment_or_raw_string(text: &str) -> Option<usize> {
    let through = |from: usize, end: &str| {
        Some(text[from..].find(end).map_or(text.len(), |at| from + at + end.len()))
    };
    if text.starts_with("//") {
        return through(2, "\n");
    }
    if text.starts_with("/*") {
        return through(2, "*/");
    }
    let after_hashes = text.strip_prefix('r')?.trim_start_matches('#');
    let hashes = &text[1..text.len() - after_hashes.len()];
    after_hashes.starts_with('"').then(|| through(hashes.len() + 2, &format!("\"{hashes}")))?
}

/// Reads the string that `text` is the inside of. Gives its value, the bytes that it takes and
/// whether it is closed on its line.
fn read_string(text: &str, curly: bool) -> (String, usize, bool) {
    let mut value = String::new();
    let mut rest = text;
    while let Some(c) = rest.chars().next().filter(|&c| c != '\n') {
        rest = &rest[c.len_utf8()..];
        if c == '"' || (QUOTES.contains(&c) && (curly || ends_a_value(rest))) {
            return (value, text.len() - rest.len(), true);
        }
        let (meant, length) = if c == '\\' { escape(rest) } else { None }.unwrap_or((c, 0));
        value.push(meant);
        rest = &rest[length..];
    }
    (value, text.len() - rest.len(), false)
}

/// The character that a backslash before `rest` stands for, and how much of `rest` that takes.
fn escape(rest: &str) -> Option<(char, usize)> {
    match rest.chars().next()? {
        // In "D:\" the quote ends the string.
        '"' if ends_a_value(&rest[1..]) => None,
        plain @ ('\\' | '"' | '\'') => Some((plain, 1)),
        _ => {
            let digits = rest.strip_prefix("u{")?;
            let digits = &digits[..digits.bytes().take(7).position(|byte| byte == b'}')?];
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, digits.len() + 3))
        }
    }
}

/// Whether a quote before `rest` is more likely the end of a string than a part of it.
fn ends_a_value(rest: &str) -> bool {
    let line = || rest.chars().take(4 * SHOWN_CHARACTERS).take_while(|&c| c != '\n');
    let next = line().find(|c| !c.is_whitespace());
    let paired = line().filter(|c| QUOTES.contains(c)).count() % 2 == 0;
    paired && next.is_none_or(|c| ",:)]}".contains(c))
}

/// The likely slip on a line that the parser stopped at.
fn advise(line: &str, code: &ron::Error) -> Option<String> {
    let decimal_comma = line.split(':').skip(1).find_map(|value| {
        let number =
            |text: &str| text.chars().take_while(|c| c.is_ascii_digit()).collect::<String>();
        let value = value.trim_start();
        let (sign, value) = value.strip_prefix('-').map_or(("", value), |value| ("-", value));
        let whole = number(value);
        let part = number(value[whole.len()..].strip_prefix(',')?);
        (!whole.is_empty() && !part.is_empty())
            .then(|| format!("decimals take a point, not a comma: write {sign}{whole}.{part}"))
    });
    decimal_comma.or_else(|| {
        let advice = match code {
            ron::Error::ExpectedString if line.matches(QUOTES).count() % 2 == 1 => {
                "a closing quote is missing"
            }
            ron::Error::ExpectedString => "text goes in double quotes: \"like this\"",
            ron::Error::ExpectedComma => {
                "a comma may be missing here or at the end of the line before"
            }
            ron::Error::ExpectedMapColon => "a name and its value have a colon between them",
            ron::Error::ExpectedBoolean => "write true or false",
            ron::Error::ExpectedArray => "a list goes in square brackets, even a list of one",
            ron::Error::ExpectedFloat | ron::Error::ExpectedInteger => {
                "write a plain number, with no quotes and no unit"
            }
            _ => return None,
        };
        Some(advice.into())
    })
}

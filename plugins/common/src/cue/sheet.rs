//! The text of a cue sheet.

use retroplay_engine::{Confidence, Error, Result};

const SECTORS_A_SECOND: u64 = 75;
const MOST_TRACKS: u8 = 99;
/// How much of a line an error repeats.
const SHOWN_LETTERS: usize = 120;

/// Commands that do not change where anything lies in the files.
const IGNORED: [&str; 14] = [
    "ARRANGER",
    "CATALOG",
    "CDTEXTFILE",
    "COMPOSER",
    "FLAGS",
    "GENRE",
    "ISRC",
    "MESSAGE",
    "PERFORMER",
    "POSTGAP",
    "PREGAP",
    "REM",
    "SONGWRITER",
    "TITLE",
];
const FILE_TYPES: [&str; 7] = ["BINARY", "MOTOROLA", "WAVE", "AIFF", "MP3", "OGG", "FLAC"];
const AUDIO: &str = "AUDIO";
/// Each track mode with the bytes in its sectors.
const MODES: [(&str, u64); 10] = [
    (AUDIO, 2352),
    ("CDG", 2448),
    ("MODE1/2048", 2048),
    ("MODE1/2352", 2352),
    ("MODE2/2048", 2048),
    ("MODE2/2324", 2324),
    ("MODE2/2336", 2336),
    ("MODE2/2352", 2352),
    ("CDI/2336", 2336),
    ("CDI/2352", 2352),
];
/// Straight quotes, and what word processors turn them into.
const QUOTES: [char; 9] = ['"', '\'', '“', '”', '„', '‘', '’', '«', '»'];

/// A line of the sheet, kept for errors.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    number: usize,
    text: &'a str,
}

impl Line<'_> {
    /// Shows this line in an error.
    pub(super) fn blame(self, error: Error) -> Error {
        let shown: String = self.text.replace('\t', " ").chars().take(SHOWN_LETTERS).collect();
        error
            .within(format_args!("line {}", self.number))
            .note(format!("{} | {shown}", self.number))
    }

    fn mistake(self, cause: impl Into<String>, fix: &str) -> Error {
        self.blame(Error::invalid(cause)).note(fix)
    }
}

pub(super) struct File<'a> {
    pub(super) line: Line<'a>,
    pub(super) name: &'a str,
    /// Its type in capitals, if one is given.
    pub(super) kind: Option<&'static str>,
}

/// A place in one of the sheet's files.
#[derive(Clone, Copy)]
pub(super) struct Index {
    pub(super) file: usize,
    pub(super) offset: u64,
}

pub(super) struct Track<'a> {
    pub(super) line: Line<'a>,
    pub(super) number: u8,
    pub(super) mode: &'static str,
    /// Its first index, which is where the track before it ends.
    pub(super) first: Index,
    /// Index 1, which is after any pause.
    pub(super) start: Index,
}

impl Track<'_> {
    pub(super) fn is_audio(&self) -> bool {
        self.mode == AUDIO
    }
}

#[derive(Default)]
pub(super) struct Sheet<'a> {
    pub(super) files: Vec<File<'a>>,
    pub(super) tracks: Vec<Track<'a>>,
}

/// Whether `head` starts a cue sheet. One that is `named` so needs less, since it may be mistyped.
pub(super) fn confidence(head: &str, named: bool) -> Confidence {
    let commands = || lines(head).map(|line| split_word(line.text).0);
    let has = |wanted: &str| commands().any(|command| command.eq_ignore_ascii_case(wanted));
    let opens_a_sheet = |first| find(first, &IGNORED).or(find(first, &["FILE"])).is_some();
    if commands().next().is_some_and(opens_a_sheet) && has("FILE") && has("TRACK") && has("INDEX") {
        Confidence::Likely
    } else if named && (has("FILE") || has("TRACK")) {
        Confidence::Possible
    } else {
        Confidence::No
    }
}

impl<'a> Sheet<'a> {
    pub(super) fn parse(text: &'a str) -> Result<Self> {
        let mut parser = Parser::default();
        for line in lines(text) {
            let (command, rest) = split_word(line.text);
            match command.to_ascii_uppercase().as_str() {
                "FILE" => parser.file(line, rest)?,
                "TRACK" => parser.track(line, rest)?,
                "INDEX" => parser.index(line, rest)?,
                known if IGNORED.contains(&known) => {}
                _ => {
                    let fix = "start the line with FILE, TRACK or INDEX, or with REM for a comment";
                    return Err(line.mistake("its first word is no cue sheet command", fix));
                }
            }
        }
        parser.require_start()?;
        if parser.sheet.tracks.is_empty() {
            let fix = "after the FILE line, add TRACK 01 MODE1/2352 and INDEX 01 00:00:00";
            return Err(Error::invalid("the sheet has no TRACK line").note(fix));
        }
        Ok(parser.sheet)
    }
}

#[derive(Default)]
struct Parser<'a> {
    sheet: Sheet<'a>,
    /// The track whose index 1 has not come yet.
    pending: Option<Pending<'a>>,
    /// The last index in the current file, if it has had one.
    last: Option<Mark>,
}

struct Pending<'a> {
    line: Line<'a>,
    number: u8,
    mode: (&'static str, u64),
    first: Option<Index>,
}

/// Times count sectors, whose size may change from track to track within a file.
#[derive(Clone, Copy)]
struct Mark {
    sector: u64,
    offset: u64,
    sector_bytes: u64,
}

impl<'a> Parser<'a> {
    fn file(&mut self, line: Line<'a>, rest: &'a str) -> Result<()> {
        let (before, last) = rest.rsplit_once(char::is_whitespace).unwrap_or(("", rest));
        let kind = find(last, &FILE_TYPES);
        let name = if kind.is_some() { before.trim_end() } else { rest };
        let name = match name.strip_prefix(QUOTES) {
            Some(quoted) => quoted.rsplit_once(QUOTES).map_or(quoted, |(name, _)| name),
            None => name.trim_end_matches('"'),
        };
        if name.trim().is_empty() {
            return Err(line.mistake("FILE names no file", "write it as FILE \"game.bin\" BINARY"));
        }
        if self.sheet.files.len() > MOST_TRACKS.into() {
            return Err(line.mistake("a disc has at most 99 tracks", "remove the spare FILE lines"));
        }
        self.sheet.files.push(File { line, name: name.trim(), kind });
        self.last = None;
        Ok(())
    }

    fn track(&mut self, line: Line<'a>, rest: &str) -> Result<()> {
        self.require_start()?;
        if self.sheet.files.is_empty() {
            let fix = "put a line such as FILE \"game.bin\" BINARY before it";
            return Err(line.mistake("the track is in no file", fix));
        }
        let (number, mode) = split_word(rest);
        let least = self.sheet.tracks.last().map_or(1, |track| track.number + 1);
        let Some(number) = number.parse().ok().filter(|n| (least..=MOST_TRACKS).contains(n)) else {
            let cause = format!("\"{number}\" is not a track number from {least} to {MOST_TRACKS}");
            return Err(line.mistake(cause, "number the tracks upwards, as in TRACK 02 AUDIO"));
        };
        let (mode, _) = split_word(mode);
        let Some(mode) = MODES.into_iter().find(|known| known.0.eq_ignore_ascii_case(mode)) else {
            let fix = "the usual modes are MODE1/2352, MODE2/2352, MODE1/2048 and AUDIO";
            return Err(line.mistake(format!("\"{mode}\" is not a track mode"), fix));
        };
        self.pending = Some(Pending { line, number, mode, first: None });
        Ok(())
    }

    fn index(&mut self, line: Line<'a>, rest: &str) -> Result<()> {
        let (number, time) = split_word(rest);
        let (Ok(number), Some(sector)) = (number.parse::<u8>(), parse_time(split_word(time).0))
        else {
            let fix = "write it as INDEX 01 12:34:56, with seconds below 60 and frames below 75";
            return Err(line.mistake(format!("\"{rest}\" is not an index number and a time"), fix));
        };
        let Some(pending) = &mut self.pending else {
            // Later indices only mark places within a track.
            if number > 1 && !self.sheet.tracks.is_empty() {
                return Ok(());
            }
            let fix = "put a line such as TRACK 02 AUDIO before it";
            return Err(line.mistake("the index belongs to no track", fix));
        };
        let (mode, sector_bytes) = pending.mode;
        let last = self.last.unwrap_or(Mark { sector: 0, offset: 0, sector_bytes });
        let Some(sectors) = sector.checked_sub(last.sector) else {
            let fix = "times count from the start of the file, and must rise";
            return Err(line.mistake(format!("{time} is before the index above it"), fix));
        };
        let offset = last.offset + sectors * last.sector_bytes;
        self.last = Some(Mark { sector, offset, sector_bytes });
        let start = Index { file: self.sheet.files.len() - 1, offset };
        let first = *pending.first.get_or_insert(start);
        if number > 0 {
            let Pending { line, number, .. } = *pending;
            self.sheet.tracks.push(Track { line, number, mode, first, start });
            self.pending = None;
        }
        Ok(())
    }

    fn require_start(&self) -> Result<()> {
        self.pending.as_ref().map_or(Ok(()), |Pending { line, number, .. }| {
            let fix = "add a line such as INDEX 01 00:00:00 after it";
            Err(line.mistake(format!("track {number} has no INDEX 01"), fix))
        })
    }
}

/// The lines that say something.
fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let is_blank = |letter: char| letter.is_whitespace() || matches!(letter, '\0' | '\u{feff}');
    let lines = text.lines().map(move |text| text.trim_matches(is_blank));
    let lines = lines.zip(1..).map(|(text, number)| Line { number, text });
    lines.filter(|line| !line.text.is_empty() && !line.text.starts_with([';', '#', '/']))
}

fn split_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

fn find(word: &str, known: &[&'static str]) -> Option<&'static str> {
    known.iter().copied().find(|known| known.eq_ignore_ascii_case(word))
}

/// Minutes, seconds and frames, as a count of sectors.
fn parse_time(time: &str) -> Option<u64> {
    let parts = time.split(':').map(|part| part.parse::<u16>().ok().map(u64::from));
    match parts.collect::<Option<Vec<_>>>()?[..] {
        [minutes, seconds @ 0..60, frames @ 0..SECTORS_A_SECOND] => {
            Some((minutes * 60 + seconds) * SECTORS_A_SECOND + frames)
        }
        _ => None,
    }
}

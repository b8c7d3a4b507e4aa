//! MSG, a chapter's texts, and `ERRMESS.DAT`, Operation Stealth's answers to senseless commands.

use retroplay_engine::{
    Asset, Confidence, Data, Error, Facts, Format, Options, Reader, Result, Role, Source,
    text::printable,
};

use crate::{
    handler::{Fit, Handler},
    text,
};

pub(crate) const MESSAGES: Handler = Handler {
    format: Format::new("cine-msg", "Cine messages", &[]).with_role(Role::Data),
    probe,
    open,
};

pub(crate) const REFUSALS: Handler = Handler {
    format: Format::new("cine-errmess", "Cine refusal messages", &[]).with_role(Role::Data),
    probe: probe_refusals,
    open: open_refusals,
};

const LINE_BREAK: char = '|';
const REFUSALS_NAME: &str = "ERRMESS.DAT";
const REFUSAL_SLOTS: usize = 24;
const REFUSAL_BYTES: usize = 60;

/// A message's place in the file.
struct Slot {
    start: usize,
    /// With its final zero.
    length: usize,
}

impl Slot {
    /// As much of it as `file` holds. Unused slots may lie past the end.
    fn bytes<'a>(&self, file: &'a [u8]) -> &'a [u8] {
        let rest = file.get(self.start..).unwrap_or_default();
        &rest[..rest.len().min(self.length)]
    }
}

fn slots(file: &[u8]) -> Result<impl Iterator<Item = Slot> + Clone> {
    let mut reader = Reader::be(file);
    let count = reader.u16()?;
    let table = reader.bytes(2 * usize::from(count));
    let table = table.map_err(|error| error.within(format!("the lengths of {count} messages")))?;
    Ok(table.as_chunks().0.iter().scan(reader.position(), |next, &length| {
        let slot = Slot { start: *next, length: u16::from_be_bytes(length).into() };
        *next += slot.length;
        Some(slot)
    }))
}

fn probe(source: &Source, head: &[u8]) -> Confidence {
    let judge = |slots: &mut dyn Iterator<Item = Slot>| {
        let (mut texts, mut flawless, mut reaches_end) = (0, true, false);
        for slot in slots {
            reaches_end |= (slot.start + slot.length) as u64 == source.size();
            let bytes = slot.bytes(head);
            let text = text::terminated(bytes);
            if text.iter().any(|&byte| byte < b' ' && !byte.is_ascii_whitespace()) {
                return Fit::Poor;
            }
            texts += usize::from(!text.is_empty());
            let seen_whole = !bytes.is_empty() && bytes.len() == slot.length;
            flawless &= !seen_whole || text.len() + 1 == slot.length;
        }
        match texts {
            0 => Fit::Poor,
            2.. if flawless && reaches_end => Fit::Whole,
            _ => Fit::Plausible,
        }
    };
    // Refusing here spares every other file the wording of an error.
    let table_fits = head.first().is_some_and(|&high| usize::from(high) << 9 < head.len());
    let slots = table_fits.then(|| slots(head).ok()).flatten();
    slots.map_or(Fit::Poor, |mut slots| judge(&mut slots)).claim(source, &["msg"])
}

fn open(source: &Source, _: &Options) -> Result<Asset> {
    let file = source.read_all()?;
    let slots = slots(&file)?;
    let mut data = document(slots.clone().map(|slot| slot.bytes(&file)));
    data.faults.extend(slots.enumerate().find_map(|(number, slot)| {
        let bytes = slot.bytes(&file);
        let torn = (1..slot.length).contains(&bytes.len()) && !bytes.contains(&0);
        torn.then(|| {
            let (length, left) = (slot.length, bytes.len());
            let cause =
                format!("message {number} has {length} bytes, but the file ends after {left}");
            Error::cut_short(cause).at(slot.start as u64)
        })
    }));
    Ok(Asset::Data(data))
}

fn probe_refusals(source: &Source, _: &[u8]) -> Confidence {
    let named = source.name().eq_ignore_ascii_case(REFUSALS_NAME);
    if named { Confidence::Likely } else { Confidence::No }
}

fn open_refusals(source: &Source, _: &Options) -> Result<Asset> {
    let size = (REFUSAL_SLOTS * REFUSAL_BYTES) as u64;
    let mut data = document(source.read_up_to(0, size)?.chunks(REFUSAL_BYTES));
    data.faults.extend(source.slice(0, size).err());
    Ok(Asset::Data(data))
}

/// The texts that are not empty, each a paragraph under its number.
fn document<'a>(slots: impl Iterator<Item = &'a [u8]>) -> Data {
    let messages: Vec<String> = slots.map(text::decode).collect();
    let paragraph = |(number, message): (usize, &String)| {
        let lines: Vec<_> = message.split(LINE_BREAK).map(printable).collect();
        format!("[{number}]\n{}\n", lines.join("\n"))
    };
    let used = messages.iter().enumerate().filter(|(_, message)| !message.is_empty());
    let paragraphs: Vec<String> = used.map(paragraph).collect();
    let facts = Facts::new().with("slots", messages.len()).with("messages", paragraphs.len());
    Data::text(paragraphs.join("\n"), facts)
}

//! SET: Operation Stealth's sets of images, each with its own size and coding.

use retroplay_engine::{Asset, Confidence, Error, Facts, Format, Options, Reader, Result, Source};

use super::{
    sprite::{Coding, Image, Sprite},
    transparency::Transparency,
};
use crate::{
    archive::part::Allowance,
    game::Game,
    handler::{Fit, Handler},
};

pub(crate) const SET: Handler =
    Handler { format: Format::new("cine-set", "Cine image set", &[]), probe, open };

pub(super) const SIGNATURE: &[u8] = b"SET";
const COUNT_AT: usize = 4;
const HEADER_BYTES: u64 = 6;
const RECORD_BYTES: u64 = 16;

struct Record {
    offset: u32,
    row_bytes: u16,
    height: u16,
    kind: u16,
    /// Delphine's next game keeps a transparent index and a hot spot here.
    unused: [u16; 3],
}

impl Record {
    fn parse(reader: &mut Reader<'_>) -> Result<Self> {
        Ok(Self {
            offset: reader.u32()?,
            row_bytes: reader.u16()?,
            height: reader.u16()?,
            kind: reader.u16()?,
            unused: [reader.u16()?, reader.u16()?, reader.u16()?],
        })
    }

    fn coding(&self) -> Option<Coding> {
        match self.kind {
            1 => Some(Coding::Mask),
            4 => Some(Coding::FourPlanes),
            5 => Some(Coding::Nibbles),
            8 => Some(Coding::EightPlanes),
            _ => None,
        }
    }
}

fn probe(source: &Source, head: &[u8]) -> Confidence {
    if !head.starts_with(SIGNATURE) {
        return Fit::Poor.claim(source, &["set"]);
    }
    // Batch files begin with these letters too.
    let first = Record::parse(&mut Reader::be(head).at(HEADER_BYTES as usize));
    let fit = match head.get(SIGNATURE.len()) {
        _ if first.is_ok_and(|record| record.coding().is_some()) => return Confidence::Certain,
        Some(0) => Fit::Start,
        _ => Fit::Poor,
    };
    fit.claim(source, &["set", "ani", "anm", "msk"])
}

fn open(source: &Source, options: &Options) -> Result<Asset> {
    let header = source.read(0, HEADER_BYTES).map_err(|error| error.within("the header"))?;
    if !header.starts_with(SIGNATURE) {
        return Err(Error::damaged("it does not begin with SET").at(0));
    }
    let count = Reader::be(&header).at(COUNT_AT).u16()?;
    let table_bytes = u64::from(count) * RECORD_BYTES;
    let table = source.read(HEADER_BYTES, table_bytes);
    let table = table.map_err(|error| error.within(format!("the table of {count} images")))?;
    let mut reader = Reader::be(&table);
    let records: Vec<Record> =
        (0..count).map(|_| Record::parse(&mut reader)).collect::<Result<_>>()?;

    let mut allowance = Allowance::for_file(source.size());
    let locate = |record: &Record| {
        let Record { offset, row_bytes, height, .. } = *record;
        let coding = record.coding().unwrap_or(Coding::EightPlanes);
        let start = HEADER_BYTES + table_bytes + u64::from(offset);
        let image = Image { coding, start, row_bytes, height }.checked(source)?;
        let affordable = allowance.spend(image.byte_count());
        affordable.then_some(image).ok_or_else(|| Allowance::exceeded().at(start))
    };
    let images: Vec<Result<Image>> = records.iter().map(locate).collect();
    if let Some(Err(error)) = images.first().filter(|_| images.iter().all(Result::is_err)) {
        return Err(error.clone().within("frame 0"));
    }

    let mut kinds: Vec<u16> = records.iter().map(|record| record.kind).collect();
    kinds.sort_unstable();
    kinds.dedup();
    let kinds: Vec<String> = kinds.iter().map(u16::to_string).collect();
    let facts = Facts::new().with("image_types", kinds.join(", "));
    let describe = move |index: usize| {
        let Record { kind, unused: [a, b, c], .. } = records[index];
        Facts::new().with("type", kind).with("unused_words", format!("{a}, {b}, {c}"))
    };
    let sprite = Sprite { images, transparency: Transparency::TopLeft, facts, faults: Vec::new() };
    Ok(sprite.into_clip(source, &Game::around(source), options, describe))
}

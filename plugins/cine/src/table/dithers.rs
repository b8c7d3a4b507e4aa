//! PAL: two tables of 16 bytes for each picture of a part. They are not colours; most likely they
//! are patterns for older display adapters. It is the games' only little-endian table.

use retroplay_engine::{Asset, Confidence, Facts, Format, Options, Reader, Result, Role, Source};

use super::{listing, record_count};
use crate::{
    handler::{Fit, Handler},
    text,
};

pub(crate) const DITHERS: Handler = Handler {
    format: Format::new("cine-pal", "Cine PAL table", &[]).with_role(Role::Data),
    probe,
    open,
};

const HEADER_BYTES: usize = 4;
const RECORD_BYTES: u16 = 42;
const NAME_BYTES: usize = 10;
const TABLE_BYTES: usize = 16;

fn probe(source: &Source, head: &[u8]) -> Confidence {
    let size = |count| HEADER_BYTES as u64 + u64::from(count) * u64::from(RECORD_BYTES);
    let has_name = || head[HEADER_BYTES..].get(..NAME_BYTES).is_some_and(text::is_name);
    let fit = match record_count(&mut Reader::le(head), RECORD_BYTES) {
        Ok(count) if source.size() == size(count) && has_name() => Fit::Whole,
        Ok(count) if source.size() == size(count) || has_name() => Fit::Plausible,
        _ => Fit::Poor,
    };
    fit.claim(source, &["pal"])
}

fn open(source: &Source, _: &Options) -> Result<Asset> {
    let file = source.read_all()?;
    let mut reader = Reader::le(&file);
    let count = record_count(&mut reader, RECORD_BYTES)?;
    Ok(listing(count, "record", Facts::new(), |_| {
        let name = text::decode(reader.bytes(NAME_BYTES)?);
        let mut table = || reader.array::<TABLE_BYTES>().map(u128::from_be_bytes);
        Ok(Some(format!("{name} {:032x} {:032x}", table()?, table()?)))
    }))
}

//! OBJ: the things and figures of a chapter, with their first places.

use retroplay_engine::{Asset, Confidence, Facts, Format, Options, Reader, Result, Role, Source};

use super::{listing, record_count};
use crate::{
    handler::{Fit, Handler},
    text,
};

pub(crate) const OBJECTS: Handler = Handler {
    format: Format::new("cine-obj", "Cine object table", &[]).with_role(Role::Data),
    probe,
    open,
};

const RECORD_BYTES: u16 = 32;
const NAME_BYTES: usize = 20;
const USUAL_COUNT: u16 = 255;

fn probe(source: &Source, head: &[u8]) -> Confidence {
    let size = |count| 4 + u64::from(count) * u64::from(RECORD_BYTES);
    let fit = match record_count(&mut Reader::be(head), RECORD_BYTES) {
        Ok(count @ 1..) if source.size() == size(count) => Fit::Whole,
        Ok(USUAL_COUNT) if source.size() < size(USUAL_COUNT) => Fit::Start,
        Ok(_) => Fit::Plausible,
        Err(_) => Fit::Poor,
    };
    fit.claim(source, &["obj"])
}

fn open(source: &Source, _: &Options) -> Result<Asset> {
    let file = source.read_all()?;
    let mut reader = Reader::be(&file);
    let count = record_count(&mut reader, RECORD_BYTES)?;
    Ok(listing(count, "object", Facts::new(), |_| {
        let mut record = reader.take(RECORD_BYTES.into())?;
        if record.rest().iter().all(|&byte| byte == 0) {
            return Ok(None);
        }
        let [x, y, depth] = [record.i16()?, record.i16()?, record.i16()?];
        let [frame, costume] = [record.i16()?, record.i16()?];
        let (name, part) = (text::decode(record.bytes(NAME_BYTES)?), record.u16()?);
        Ok(Some(format!(
            "\"{name}\" at {x}, {y}, depth {depth}, frame {frame}, costume {costume}, part {part}"
        )))
    }))
}

//! The packed streams inside the corpus's games, found without any plugin. The benchmark uses them
//! too.

use retroplay_engine::{Reader, Result};
use retroplay_testkit::corpus;

pub(crate) type Unpack = fn(&[u8], &mut [u8]) -> Result<()>;

pub(crate) struct Stream {
    pub(crate) packed: Vec<u8>,
    pub(crate) size: usize,
}

/// The streams of one method in some SCI volumes, which have no gaps between their records.
pub(crate) struct Volumes {
    pub(crate) game: &'static str,
    /// The bytes that name a resource in a record's header.
    id_size: usize,
    /// How much of the header counts towards the packed size.
    counted: usize,
    methods: &'static [u16],
}

pub(crate) const LZW: Volumes =
    Volumes { game: "vectors/made-sci0", id_size: 2, counted: 4, methods: &[1] };
pub(crate) const HUFFMAN: Volumes = Volumes { methods: &[2], ..LZW };
pub(crate) const LZW1: Volumes =
    Volumes { game: "fairytales-demo", id_size: 3, counted: 4, methods: &[2] };
pub(crate) const DCL: Volumes =
    Volumes { game: "vectors/made-sci11-dcl", id_size: 3, counted: 0, methods: &[18, 19, 20] };

impl Volumes {
    pub(crate) fn streams(&self) -> Result<Vec<Stream>> {
        let mut streams = Vec::new();
        for file in std::fs::read_dir(corpus("sci").join(self.game))? {
            let path = file?.path();
            if path.extension().is_some_and(|end| end.eq_ignore_ascii_case("map")) {
                continue;
            }
            let bytes = std::fs::read(path)?;
            let mut reader = Reader::le(&bytes);
            while reader.skip(self.id_size).is_ok() {
                let (length, size, method) = (reader.u16()?, reader.u16()?, reader.u16()?);
                let packed = reader.bytes(usize::from(length) - self.counted)?.to_vec();
                if self.methods.contains(&method) {
                    streams.push(Stream { packed, size: size.into() });
                }
            }
        }
        Ok(streams)
    }
}

/// Every LZS chunk of the nine real Robots, which are all of version 5 and little-endian.
pub(crate) fn robot_chunks() -> Result<Vec<Stream>> {
    let mut streams = Vec::new();
    for name in [90, 91, 161, 170, 212, 213, 230, 1014, 1180] {
        let bytes = std::fs::read(corpus(&format!("robot/{name}.RBT")))?;
        let file = Reader::le(&bytes);
        let field = |at: usize| file.at(at).u16().map(usize::from);
        let (frames, tables) = (field(14)?, 60 + field(16)? + field(18)?);
        let mut record = (tables + 4 * frames + 1536).next_multiple_of(2048);
        for frame in 0..frames {
            let mut video = file.at(record);
            for _ in 0..video.u16()? {
                for _ in 0..video.take(22)?.at(16).u16()? {
                    let (length, size, kind) = (video.u32()?, video.u32()?, video.u16()?);
                    let packed = video.bytes(length as usize)?.to_vec();
                    if kind == 0 {
                        streams.push(Stream { packed, size: size as usize });
                    }
                }
            }
            record += field(tables + 2 * (frames + frame))?;
        }
    }
    Ok(streams)
}

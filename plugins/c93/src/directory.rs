//! The first sector: where each block of frames lies.

use retroplay_engine::{Confidence, Error, Reader, Result, Source};

use crate::layout::{MAX_BLOCK_FRAMES, MAX_BLOCKS, OFFSET_TABLE_BYTES, PAGE_BYTES, SECTOR, TILES};

const ENTRY_BYTES: usize = SECTOR / MAX_BLOCKS;
/// So many entries that follow one another are no accident.
const CONVINCING_ENTRIES: usize = 4;
/// Nor are fewer in a file that ends before its first frame, if this many unused ones follow.
const CONVINCING_BLANKS: usize = 15;

/// A group of frames that is read at once.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    pub(crate) start: u64,
    pub(crate) size: usize,
    /// The number in the movie of its first frame.
    pub(crate) first_frame: u32,
    pub(crate) frames: u32,
}

impl Block {
    pub(crate) fn end(&self) -> u64 {
        self.start + self.size as u64
    }

    fn has_valid_count(&self) -> bool {
        (1..=MAX_BLOCK_FRAMES as u32).contains(&self.frames)
    }
}

/// The entries in use among those that `head` holds, with their frames not yet numbered.
fn entries(head: &[u8]) -> impl Iterator<Item = Block> {
    let entries = head.as_chunks::<ENTRY_BYTES>().0.iter().take(MAX_BLOCKS);
    entries.map_while(|&[low, high, sectors, frames]| {
        let start = u64::from(u16::from_le_bytes([low, high])) * SECTOR as u64;
        let size = usize::from(sectors) * SECTOR;
        (size > 0).then_some(Block { start, size, first_frame: 0, frames: frames.into() })
    })
}

/// The format has no signature, so a file is known by blocks that start where the last one ended.
pub(crate) fn probe(head: &[u8], is_named_c93: bool) -> Confidence {
    let Some(first) = entries(head).next().filter(|first| first.start == SECTOR as u64) else {
        return Confidence::No;
    };
    let opening: Vec<Block> = entries(head).take(CONVINCING_ENTRIES).collect();
    let is_chain = opening.iter().all(Block::has_valid_count)
        && opening.windows(2).all(|pair| pair[0].end() == pair[1].start);
    if is_chain && (opening.len() == CONVINCING_ENTRIES || is_short_movie(head, &opening, first)) {
        Confidence::Likely
    } else if is_named_c93 {
        Confidence::Possible
    } else {
        Confidence::No
    }
}

/// Whether what follows a directory of few entries looks like a first frame.
fn is_short_movie(head: &[u8], entries: &[Block], first: Block) -> bool {
    let file = Reader::le(head);
    let Ok(offset) = file.at(SECTOR).u32().map(|offset| offset as usize) else {
        let blank = &head[entries.len() * ENTRY_BYTES..head.len().min(SECTOR)];
        return blank.len() >= CONVINCING_BLANKS * ENTRY_BYTES && blank.iter().all(|&b| b == 0);
    };
    let video_sizes = TILES / 2..=TILES + PAGE_BYTES;
    (OFFSET_TABLE_BYTES..first.size).contains(&offset)
        && file.at(SECTOR + offset).u16().map_or(true, |size| video_sizes.contains(&size.into()))
}

/// The blocks of a file, and a fault for each entry that had to be left out.
pub(crate) fn read(source: &Source) -> Result<(Vec<Block>, Vec<Error>)> {
    let sector = source.read(0, SECTOR as u64).map_err(|error| error.within("the directory"))?;
    let (mut blocks, mut faults) = (Vec::<Block>::new(), Vec::new());
    let (mut first_frame, mut expected_start) = (0, SECTOR as u64);
    for (index, block) in entries(&sector).enumerate() {
        // A block that is merely past the end of a cut file still follows the one before it.
        let is_astray =
            block.start != expected_start && !(SECTOR as u64..source.size()).contains(&block.start);
        expected_start = if is_astray { expected_start + block.size as u64 } else { block.end() };
        let cause = if !block.has_valid_count() {
            format!("block {index} claims {} frames, not 1 to {MAX_BLOCK_FRAMES}", block.frames)
        } else if is_astray {
            format!("block {index} is said to start at {:#x}, where no block can", block.start)
        } else {
            blocks.push(Block { first_frame, ..block });
            first_frame += block.frames;
            continue;
        };
        let fault = Error::damaged(cause).at((index * ENTRY_BYTES) as u64);
        faults.push(fault.note("its frames are left out"));
    }
    Ok((blocks, faults))
}

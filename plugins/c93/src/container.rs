//! From blocks to the three parts of each frame.

use std::ops::Range;

use retroplay_engine::{Error, ErrorKind, Reader, Result, Source, text::grouped};

use crate::{
    directory::{self, Block},
    layout::{EMPTY_SOUND_BYTES, OFFSET_TABLE_BYTES, PALETTE_BYTES},
};

/// The size that opens each part of a frame.
const SIZE_BYTES: u64 = 2;

/// Where a frame's parts lie in the file.
#[derive(Clone, Debug)]
pub(crate) struct Parts {
    pub(crate) video: Range<u64>,
    pub(crate) palette: Range<u64>,
    pub(crate) sound: Range<u64>,
}

impl Parts {
    /// Finds the parts of the frame at `offset` in `block`. `size_at` reads two bytes of the file.
    fn find(
        block: &Block,
        offset: u32,
        file_size: u64,
        mut size_at: impl FnMut(u64) -> Result<u16>,
    ) -> Result<Self> {
        if !(OFFSET_TABLE_BYTES..block.size).contains(&(offset as usize)) {
            let (offset, size) = (grouped(offset.into()), grouped(block.size as u64));
            let cause = format!("it is said to start at byte {offset} of a block of {size}");
            return Err(Error::damaged(cause).at(block.start));
        }
        let mut position = block.start + u64::from(offset);
        let mut take = |count: u64, part: &str| {
            let bytes = position..position + count;
            position = bytes.end;
            if bytes.end > block.end() {
                let over = grouped(bytes.end - block.end());
                let cause = format!("its {part} runs {over} bytes past the end of its block");
                Err(Error::damaged(cause).at(bytes.start))
            } else if bytes.end > file_size {
                Err(shortage(&bytes, file_size))
            } else {
                Ok(bytes)
            }
        };
        let mut part = |name: &str, only_size: Option<usize>| {
            let field = take(SIZE_BYTES, name)?.start;
            let size = size_at(field)?;
            if let Some(only) = only_size.filter(|&only| size != 0 && usize::from(size) != only) {
                let cause = format!("its {name} has {size} bytes, not 0 or {only}");
                return Err(Error::damaged(cause).at(field));
            }
            take(size.into(), name)
        };
        let video = part("video", None)?;
        let palette = part("palette", Some(PALETTE_BYTES))?;
        Ok(Self { video, palette, sound: part("sound", None)? })
    }

    /// The whole frame, size fields included.
    pub(crate) fn bytes(&self) -> Range<u64> {
        self.video.start - SIZE_BYTES..self.sound.end
    }

    pub(crate) fn has_sound(&self) -> bool {
        length(&self.sound) > EMPTY_SOUND_BYTES as u64
    }
}

pub(crate) fn length(bytes: &Range<u64>) -> u64 {
    bytes.end - bytes.start
}

/// The error for `bytes` that a file of `file_size` lacks. The frame's name goes before it.
fn shortage(bytes: &Range<u64>, file_size: u64) -> Error {
    let (needed, start) = (grouped(length(bytes)), bytes.start);
    let left = grouped(file_size.saturating_sub(start));
    let cause =
        format!("needs {needed} bytes at offset {start:#x}, but the file ends after {left}");
    Error::cut_short(cause).at(start)
}

/// A file's whole frames.
pub(crate) struct Container {
    pub(crate) source: Source,
    pub(crate) blocks: Vec<Block>,
    pub(crate) faults: Vec<Error>,
}

impl Container {
    /// Reads the directory and, of a file that is cut short, the block in which it ends.
    pub(crate) fn open(source: &Source) -> Result<Self> {
        let (blocks, faults) = directory::read(source)?;
        let mut container = Self { source: source.clone(), blocks, faults };
        container.drop_missing_tail();
        match container.faults.last() {
            Some(fault) if container.frames() == 0 => Err(fault.clone()),
            _ => Ok(container),
        }
    }

    pub(crate) fn frames(&self) -> u32 {
        self.blocks.last().map_or(0, |last| last.first_frame + last.frames)
    }

    /// Where the parts of each frame of a block lie, from a few bytes of each.
    pub(crate) fn survey(&self, block: &Block) -> Vec<Result<Parts>> {
        let table = block.start..block.start + OFFSET_TABLE_BYTES as u64;
        let file_size = self.source.size();
        if table.end > file_size {
            return vec![Err(shortage(&table, file_size)); block.frames as usize];
        }
        let mut window = Window::default();
        let table = window.fill(&self.source, table.start).map(|()| window.bytes.clone());
        let find = |slot| {
            let offset = frame_offset(table.as_ref().map_err(Error::clone)?, slot)?;
            Parts::find(block, offset, file_size, |at| window.u16_at(&self.source, at))
        };
        (0..block.frames).map(find).collect()
    }

    fn drop_missing_tail(&mut self) {
        let is_cut = |error: &Error| error.kind() == ErrorKind::CutShort;
        let mut blocks = self.blocks.iter().enumerate();
        let cut = blocks.find_map(|(index, block)| {
            let frames = (block.end() > self.source.size()).then(|| self.survey(block))?;
            let mut frames = (0..).zip(frames);
            frames.find_map(|(slot, parts)| Some((index, slot, parts.err().filter(is_cut)?)))
        });
        let Some((index, slot, error)) = cut else { return };
        self.blocks.truncate(index + 1);
        self.blocks[index].frames = slot;
        let frame = self.frames();
        self.blocks.retain(|block| block.frames > 0);
        let fault = Error::cut_short(format!("frame {frame} {}", error.cause()));
        self.faults.push(fault.at(error.offset().unwrap_or_default()).note(match frame {
            0 => "no frame is whole".to_owned(),
            1 => "frame 0 is intact and will play".to_owned(),
            _ => format!("frames 0 to {} are intact and will play", frame - 1),
        }));
    }
}

/// The entry for a frame in the offset table that opens `block`.
fn frame_offset(block: &[u8], slot: u32) -> Result<u32> {
    Reader::le(block).at(slot as usize * size_of::<u32>()).u32()
}

/// A few bytes of the file. The sizes that end one frame and open the next lie side by side, so
/// most frames are surveyed with one read.
#[derive(Default)]
struct Window {
    start: u64,
    bytes: Vec<u8>,
}

impl Window {
    const BYTES: u64 = OFFSET_TABLE_BYTES as u64 + SIZE_BYTES;

    fn fill(&mut self, source: &Source, start: u64) -> Result<()> {
        self.start = start;
        self.bytes.resize(Self::BYTES.min(source.size() - start) as usize, 0);
        source.read_into(start, &mut self.bytes).inspect_err(|_| self.bytes.clear())
    }

    fn u16_at(&mut self, source: &Source, at: u64) -> Result<u16> {
        if at < self.start || at + SIZE_BYTES > self.start + self.bytes.len() as u64 {
            self.fill(source, at)?;
        }
        Reader::le(&self.bytes).at((at - self.start) as usize).u16()
    }
}

/// The block that is being played, read whole.
#[derive(Default)]
pub(crate) struct BlockBuffer {
    block: Option<Block>,
    room: Vec<u8>,
    /// Where in `room` the block is.
    held: Range<usize>,
}

/// A block is read to the start of a cache line. The kernel copies with `rep movsb`, which on AMD
/// processors is several times slower to the address 16 bytes past one, where large buffers begin.
const CACHE_LINE: usize = 64;

impl BlockBuffer {
    /// Finds a frame, reading its block unless that is the one held.
    pub(crate) fn load(&mut self, container: &Container, frame: u32) -> Result<Parts> {
        let holds_frame = |block: &Block| frame.wrapping_sub(block.first_frame) < block.frames;
        let block = match self.block.filter(holds_frame) {
            Some(block) => block,
            None => {
                let block = container.blocks.iter().copied().find(holds_frame);
                self.read(
                    &container.source,
                    block.ok_or_else(|| Error::not_found("it is missing"))?,
                )?
            }
        };
        let bytes = &self.room[self.held.clone()];
        let offset = frame_offset(bytes, frame - block.first_frame)?;
        let size_at = |at: u64| Reader::le(bytes).at((at - block.start) as usize).u16();
        Parts::find(&block, offset, container.source.size(), size_at)
    }

    /// The bytes of a part of the frame last loaded.
    pub(crate) fn part(&self, part: &Range<u64>) -> &[u8] {
        let start = self.block.map_or(0, |block| block.start);
        &self.room[self.held.clone()][(part.start - start) as usize..(part.end - start) as usize]
    }

    fn read(&mut self, source: &Source, block: Block) -> Result<Block> {
        self.block = None;
        let present = block.size.min((source.size() - block.start) as usize);
        if self.room.len() < present + CACHE_LINE {
            self.room.resize(present + CACHE_LINE, 0);
        }
        let first = self.room.as_ptr().align_offset(CACHE_LINE).min(CACHE_LINE);
        self.held = first..first + present;
        source.read_into(block.start, &mut self.room[self.held.clone()])?;
        Ok(*self.block.insert(block))
    }
}

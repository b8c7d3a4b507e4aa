//! Groups coded frames into blocks and writes the file.

use std::ops::Range;

use retroplay_engine::{Error, ErrorKind, Result, Rgb, text::grouped};

use super::{MAX_FRAMES, SAMPLE_RATE};
use crate::layout::{
    MAX_BLOCK_FRAMES, MAX_BLOCKS, OFFSET_TABLE_BYTES, PALETTE_BYTES, SECTOR, TILES,
};

/// The frames in each of the game's blocks.
pub(super) const BLOCK_FRAMES: usize = 11;
/// FFmpeg does not recognise a file of fewer blocks.
pub(super) const MIN_BLOCKS: usize = 4;
/// The directory gives a block's length in one byte.
pub(super) const MAX_BLOCK_BYTES: usize = u8::MAX as usize * SECTOR;
/// The directory gives a block's sector in two bytes.
pub(super) const MAX_FILE_BYTES: usize = (u16::MAX as usize + 1) * SECTOR;
/// A frame in which every tile is kept: the sizes of its three parts, and the modes.
const BARE_FRAME_BYTES: usize = 3 * 2 + TILES / 2;

/// The signature, the position of the first block, version 1.10 and its check word.
const VOC_HEADER: &[u8; 26] = b"Creative Voice File\x1a\x1a\x00\x0a\x01\x29\x11";
const VOC_SOUND_BLOCK: u8 = 1;
/// The divisor for [`SAMPLE_RATE`], and the codec for unsigned bytes.
const VOC_FORMAT: [u8; 2] = [(256 - 1_000_000 / SAMPLE_RATE) as u8, 0];
const VOC_END: u8 = 0;
const VOC_OVERHEAD: usize = VOC_HEADER.len() + 4 + VOC_FORMAT.len() + 1;
const SILENCE: u8 = 128;

pub(super) fn check_frame_count(frames: u32) -> Result<()> {
    if frames <= MAX_FRAMES {
        return Ok(());
    }
    let (frames, most) = (grouped(frames.into()), grouped(MAX_FRAMES.into()));
    let cause = format!("{frames} frames is over the C93 frame count limit of {most} frames");
    Err(Error::new(ErrorKind::Limit, cause).note("that is 21 min 51 s; split the movie"))
}

/// The frames coded so far, and the whole sound.
pub(super) struct Movie {
    frames: Vec<CodedFrame>,
    sound: Vec<u8>,
}

pub(super) struct CodedFrame {
    pub(super) video: Vec<u8>,
    pub(super) palette: Option<Box<[Rgb; 256]>>,
}

/// Where every frame goes.
pub(super) struct Plan {
    pub(super) blocks: Vec<Block>,
}

pub(super) struct Block {
    pub(super) frames: Range<usize>,
    /// Its length without padding.
    pub(super) bytes: usize,
}

impl Block {
    pub(super) fn padding(&self) -> usize {
        self.bytes.next_multiple_of(SECTOR) - self.bytes
    }
}

impl Plan {
    pub(super) fn frames(&self) -> usize {
        self.blocks.last().map_or(0, |block| block.frames.end)
    }

    pub(super) fn file_bytes(&self) -> usize {
        SECTOR + self.blocks.iter().map(|block| block.bytes + block.padding()).sum::<usize>()
    }
}

impl Movie {
    pub(super) fn new(sound: &[i16]) -> Self {
        let to_byte = |&value: &i16| (value.saturating_add(128) >> 8) as u8 ^ SILENCE;
        let sound = sound.iter().take(first_sample(MAX_FRAMES as usize)).map(to_byte).collect();
        Self { frames: Vec::new(), sound }
    }

    pub(super) fn len(&self) -> usize {
        self.frames.len()
    }

    pub(super) fn push(&mut self, frame: CodedFrame) {
        self.frames.push(frame);
    }

    /// The layout if `more` frames follow, each as small as it can be.
    pub(super) fn plan(&self, more: usize) -> Result<Plan> {
        let count = self.len() + more;
        let plan = (BLOCK_FRAMES.max(count.div_ceil(MAX_BLOCKS))..=MAX_BLOCK_FRAMES)
            .map(|block_frames| self.plan_with(count, block_frames))
            .find(|plan| plan.blocks.len() <= MAX_BLOCKS);
        let passed = match plan {
            Some(plan) if plan.file_bytes() <= MAX_FILE_BYTES => return Ok(plan),
            Some(_) => format!("file size limit of {} MiB", MAX_FILE_BYTES >> 20),
            None => format!("block count limit of {MAX_BLOCKS} blocks"),
        };
        let cause = format!("{} frames take it over the C93 {passed}", grouped(count as u64));
        Err(Error::new(ErrorKind::Limit, cause).note("use a lower rate, or split the movie"))
    }

    fn plan_with(&self, count: usize, block_frames: usize) -> Plan {
        let mut blocks: Vec<Block> = Vec::new();
        let mut start = 0;
        while start < count {
            let mut most = block_frames.min(count - start);
            if count <= (MIN_BLOCKS - 1) * block_frames {
                most = (count - start).div_ceil(MIN_BLOCKS.saturating_sub(blocks.len()).max(1));
            }
            let mut block = self.block(start..start + most);
            while block.bytes > MAX_BLOCK_BYTES {
                block = self.block(start..block.frames.end - 1);
            }
            start = block.frames.end;
            blocks.push(block);
        }
        Plan { blocks }
    }

    fn block(&self, frames: Range<usize>) -> Block {
        let frame_bytes = |index| match self.frames.get(index) {
            Some(CodedFrame { video, palette }) => {
                3 * 2 + video.len() + palette.as_ref().map_or(0, |_| PALETTE_BYTES)
            }
            None if index == 0 => BARE_FRAME_BYTES + PALETTE_BYTES,
            None => BARE_FRAME_BYTES,
        };
        let mut bytes = OFFSET_TABLE_BYTES + frames.clone().map(frame_bytes).sum::<usize>();
        if !self.sound.is_empty() {
            bytes += VOC_OVERHEAD + first_sample(frames.end) - first_sample(frames.start);
        }
        Block { frames, bytes }
    }

    /// The sound of some frames as a VOC file. Even one frame's is far longer than the parts that
    /// decoders take for no sound.
    fn chunk(&self, frames: &Range<usize>) -> Vec<u8> {
        if self.sound.is_empty() {
            return Vec::new();
        }
        let samples = first_sample(frames.start)..first_sample(frames.end);
        let size = (VOC_FORMAT.len() + samples.len()) as u32;
        let mut voc = [&VOC_HEADER[..], &[VOC_SOUND_BLOCK], &size.to_le_bytes()[..3]].concat();
        voc.extend(VOC_FORMAT);
        voc.extend(samples.map(|at| self.sound.get(at).copied().unwrap_or(SILENCE)));
        voc.push(VOC_END);
        voc
    }

    pub(super) fn into_file(self) -> Result<Vec<u8>> {
        let plan = self.plan(0)?;
        let mut file = Vec::with_capacity(plan.file_bytes());
        file.resize(SECTOR, 0);
        for (entry, block) in plan.blocks.iter().enumerate() {
            let start = file.len();
            let [low, high] = ((start / SECTOR) as u16).to_le_bytes();
            let (sectors, frames) = (block.bytes.div_ceil(SECTOR) as u8, block.frames.len() as u8);
            file[4 * entry..][..4].copy_from_slice(&[low, high, sectors, frames]);

            file.resize(start + OFFSET_TABLE_BYTES, 0);
            let mut sound = self.chunk(&block.frames);
            for (slot, frame) in self.frames[block.frames.clone()].iter().enumerate() {
                let offset = (file.len() - start) as u32;
                file[start + 4 * slot..][..4].copy_from_slice(&offset.to_le_bytes());
                let palette = frame.palette.as_ref().map_or(&[][..], |all| all.as_flattened());
                for part in [&frame.video, palette, &std::mem::take(&mut sound)] {
                    file.extend((part.len() as u16).to_le_bytes());
                    file.extend(part);
                }
            }
            file.resize(file.len() + block.padding(), 0);
        }
        Ok(file)
    }
}

/// The sample that is due with a frame.
fn first_sample(frame: usize) -> usize {
    frame * SAMPLE_RATE as usize * 2 / 25
}

#[cfg(test)]
mod tests {
    use super::*;

    fn block_lengths(movie: &Movie, more: usize) -> Vec<usize> {
        movie.plan(more).unwrap().blocks.iter().map(|block| block.frames.len()).collect()
    }

    fn movie_of(frames: usize, video_bytes: usize) -> Movie {
        let frame = |_| CodedFrame { video: vec![0; video_bytes], palette: None };
        Movie { frames: (0..frames).map(frame).collect(), sound: Vec::new() }
    }

    #[test]
    fn short_movies_are_spread_over_four_blocks() {
        let movie = Movie::new(&[]);
        assert_eq!(block_lengths(&movie, 3), [1, 1, 1]);
        assert_eq!(block_lengths(&movie, 5), [2, 1, 1, 1]);
        assert_eq!(block_lengths(&movie, 33), [9, 8, 8, 8]);
        assert_eq!(block_lengths(&movie, 34), [11, 11, 11, 1]);
    }

    #[test]
    fn blocks_grow_only_when_the_directory_is_full() {
        let movie = Movie::new(&[1]);
        assert_eq!(block_lengths(&movie, 5632), [11; 512]);
        assert_eq!(block_lengths(&movie, 5633)[0], 12);
        assert_eq!(block_lengths(&movie, 16_384), [32; 512]);
    }

    #[test]
    fn a_block_ends_early_rather_than_pass_255_sectors() {
        assert_eq!(block_lengths(&movie_of(35, 61_920), 0), [8, 8, 8, 8, 3]);
    }

    #[test]
    fn the_limits_of_the_directory_are_refused_by_name() {
        let refusal = |frames| movie_of(frames, 61_920).plan(0).err().unwrap().to_string();
        assert!(refusal(2200).contains("file size limit of 128 MiB"));
        assert!(refusal(4100).contains("block count limit of 512 blocks"));
    }
}

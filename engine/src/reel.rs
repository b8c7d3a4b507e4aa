//! Exact random access to any clip.

use std::{collections::BTreeMap, sync::Arc};

use crate::{Clip, ClipInfo, Decoder, Error, ErrorKind, Frame, Inspection};

/// The closest that checkpoints are laid while there is room.
const FIRST_SPACING: u32 = 16;

/// A clip and a position in it. Going to a frame gives the same pixels from anywhere.
///
/// A sequential clip leaves checkpoints at even spacing as it is decoded. When they outgrow the
/// budget every second one goes, so a seek never costs more than one spacing of decoding.
pub struct Reel {
    clip: Arc<dyn Clip>,
    info: ClipInfo,
    decoder: Box<dyn Decoder>,
    /// The frame that the decoder holds.
    position: Option<u32>,
    checkpoints: BTreeMap<u32, Box<dyn Decoder>>,
    spacing: u32,
    budget: usize,
    used: usize,
    /// A second decoder that runs ahead, and the frame that it decodes next.
    scout: Option<Box<dyn Decoder>>,
    explored: u32,
    /// Each frame that is known to be damaged, and whether that has been reported.
    damaged: BTreeMap<u32, bool>,
    unreported: Vec<Error>,
}

impl Reel {
    /// A reel whose checkpoints take at most `budget` bytes. To read straight through, give 0.
    pub fn new(clip: Arc<dyn Clip>, budget: usize) -> Self {
        Self {
            info: clip.info(),
            decoder: clip.decoder(),
            clip,
            position: None,
            checkpoints: BTreeMap::new(),
            spacing: FIRST_SPACING,
            budget,
            used: 0,
            scout: None,
            explored: 0,
            damaged: BTreeMap::new(),
            unreported: Vec::new(),
        }
    }

    /// Goes to a frame, or to the last if there are fewer. A damaged frame gives what could be
    /// saved; [`take_faults`](Self::take_faults) says what was wrong.
    pub fn seek(&mut self, index: u32) -> &Frame {
        let index = index.min(self.info.frames.saturating_sub(1));
        if self.position != Some(index) {
            let first = if self.info.sequential { self.rewind_for(index) } else { index };
            (first..=index).for_each(|next| self.decode(next));
        }
        self.frame()
    }

    /// The frame that it is at.
    pub fn frame(&self) -> &Frame {
        self.decoder.frame()
    }

    /// Explains the frame that it is at.
    pub fn inspect(&self) -> Inspection {
        self.decoder.inspect()
    }

    /// The faults met since the last call. Each damaged frame is given once.
    pub fn take_faults(&mut self) -> Vec<Error> {
        std::mem::take(&mut self.unreported)
    }

    /// The frames that are known to be damaged, in order.
    pub fn damaged(&self) -> impl Iterator<Item = u32> {
        self.damaged.keys().copied()
    }

    /// Decodes one more frame off to the side, to lay checkpoints and find damage ahead of play.
    /// Gives `false` once the whole clip has been through.
    pub fn explore(&mut self) -> bool {
        let (index, scout) = (self.explored, self.scout.take());
        if index >= self.info.frames {
            return false;
        }
        let mut scout = scout.unwrap_or_else(|| self.clip.decoder());
        self.explored += 1;
        match scout.decode(index) {
            // What follows a failed read is no state to come back to.
            Err(fault) if fault.kind() == ErrorKind::Io => {
                self.explored = self.info.frames;
                return false;
            }
            Err(_) => _ = self.damaged.entry(index).or_insert(false),
            Ok(()) => {}
        }
        if self.make_room(index, weigh(&*scout)) {
            self.checkpoints.insert(index, scout.checkpoint());
        }
        self.scout = Some(scout);
        true
    }

    /// The memory that its checkpoints take.
    pub fn checkpoint_bytes(&self) -> usize {
        self.used
    }

    /// Takes up the nearest state at or before `index`, and gives the next frame to decode.
    fn rewind_for(&mut self, index: u32) -> u32 {
        let here = self.position.filter(|&position| position < index);
        match self.checkpoints.range(..=index).next_back() {
            Some((&saved, decoder)) if Some(saved) > here => {
                self.decoder = decoder.checkpoint();
                self.position = Some(saved);
            }
            None if here.is_none() && self.position.is_some() => {
                self.decoder = self.clip.decoder();
                self.position = None;
            }
            _ => {}
        }
        self.position.map_or(0, |position| position + 1)
    }

    fn decode(&mut self, index: u32) {
        if let Err(fault) = self.decoder.decode(index)
            && self.damaged.insert(index, true) != Some(true)
        {
            self.unreported.push(fault);
        }
        self.position = Some(index);
        if self.make_room(index, weigh(&*self.decoder)) {
            self.checkpoints.insert(index, self.decoder.checkpoint());
        }
    }

    /// Whether a checkpoint is due at `index`. If so, the memory for it is set aside.
    fn make_room(&mut self, index: u32, weight: usize) -> bool {
        let wanted = self.info.sequential && index > 0 && weight <= self.budget;
        while wanted && index.is_multiple_of(self.spacing) && !self.checkpoints.contains_key(&index)
        {
            if self.used + weight <= self.budget {
                self.used += weight;
                return true;
            }
            self.spacing = self.spacing.saturating_mul(2);
            self.checkpoints.retain(|frame, _| frame.is_multiple_of(self.spacing));
            self.used = self.checkpoints.values().map(|saved| weigh(&**saved)).sum();
        }
        false
    }
}

fn weigh(decoder: &dyn Decoder) -> usize {
    decoder.frame().bytes() + decoder.hidden_bytes()
}

//! Exact random access to any clip.

use std::{collections::BTreeMap, sync::Arc};

use crate::{Clip, ClipInfo, Decoder, Error, Frame, Inspection};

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
    /// Every frame before this one has been decoded at least once.
    explored: u32,
    damaged: BTreeMap<u32, Error>,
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
            && self.damaged.insert(index, fault.clone()).is_none()
        {
            self.unreported.push(fault);
        }
        self.position = Some(index);
        if index == self.explored {
            self.explored += 1;
        }
        if self.info.sequential && self.budget > 0 && !self.checkpoints.contains_key(&index) {
            self.leave_checkpoint(index);
        }
    }

    fn leave_checkpoint(&mut self, index: u32) {
        let weigh = |decoder: &dyn Decoder| decoder.frame().bytes() + decoder.hidden_bytes();
        let weight = weigh(&*self.decoder);
        while index > 0 && index.is_multiple_of(self.spacing) && weight <= self.budget {
            if self.used + weight <= self.budget {
                self.checkpoints.insert(index, self.decoder.checkpoint());
                self.used += weight;
                return;
            }
            self.spacing = self.spacing.saturating_mul(2);
            self.checkpoints.retain(|frame, _| frame.is_multiple_of(self.spacing));
            self.used = self.checkpoints.values().map(|saved| weigh(&**saved)).sum();
        }
    }
}

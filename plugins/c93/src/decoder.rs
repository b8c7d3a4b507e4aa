//! Two pages that take turns, one frame at a time.

use std::{mem, sync::Arc};

use retroplay_engine::{Cel, Decoder, Frame, Inspection, Palette, Result};

use crate::{
    container::{BlockBuffer, Container},
    inspect::{self, Pages},
    layout::{CANVAS, PAGE_BYTES, TILES},
    painter::{NEVER, Painter, Stamps, VECTORS},
};

pub(crate) struct MovieDecoder {
    container: Arc<Container>,
    buffer: BlockBuffer,
    /// The frame last decoded.
    index: Option<u32>,
    /// Its one cel is the page that is shown.
    frame: Frame,
    /// The frame before it, which the next frame is painted over.
    hidden: Vec<u8>,
    /// For the page of the even frames and that of the odd ones.
    stamps: [Stamps; 2],
}

impl MovieDecoder {
    pub(crate) fn new(container: Arc<Container>) -> Self {
        Self {
            container,
            buffer: BlockBuffer::default(),
            index: None,
            frame: Frame::new(vec![Cel::new(CANVAS, vec![0; PAGE_BYTES], None)], Palette::BLACK),
            hidden: vec![0; PAGE_BYTES],
            stamps: [[NEVER; TILES]; 2],
        }
    }

    fn paint(&mut self, index: u32) -> Result<()> {
        let parts = self.buffer.load(&self.container, index)?;
        if !parts.palette.is_empty() {
            self.frame.palette =
                Palette::from_colours(self.buffer.part(&parts.palette).as_chunks().0);
        }
        let painter = Painter {
            frame: index as u16,
            current: self.frame.cels[0].pixels.first_chunk_mut().expect("a page keeps its size"),
            stamps: &mut self.stamps[index as usize % 2],
            previous: self.hidden.first_chunk().expect("a page keeps its size"),
        };
        let painted = painter.paint(self.buffer.part(&parts.video), *VECTORS);
        painted.map_err(|error| error.shifted(parts.video.start))
    }
}

impl Decoder for MovieDecoder {
    fn decode(&mut self, index: u32) -> Result<()> {
        // The pages change places for a bad frame too, or later frames would read the wrong one.
        mem::swap(&mut self.frame.cels[0].pixels, &mut self.hidden);
        self.index = Some(index);
        self.paint(index).map_err(|error| error.within(format_args!("frame {index}")))
    }

    fn frame(&self) -> &Frame {
        &self.frame
    }

    fn checkpoint(&self) -> Box<dyn Decoder> {
        Box::new(Self {
            container: self.container.clone(),
            // A block can outweigh both pages, and is quickly read again.
            buffer: BlockBuffer::default(),
            frame: self.frame.clone(),
            hidden: self.hidden.clone(),
            ..*self
        })
    }

    fn hidden_bytes(&self) -> usize {
        self.hidden.len() + size_of_val(&self.stamps)
    }

    fn inspect(&self) -> Inspection {
        let Some(index) = self.index else { return Inspection::default() };
        let stamps = &self.stamps[index as usize % 2];
        let pages = Pages { shown: &self.frame.cels[0].pixels, hidden: &self.hidden, stamps };
        inspect::frame(&self.container, index, &pages)
    }
}

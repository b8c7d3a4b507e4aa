//! The one screen that every frame changes in place.

use std::sync::Arc;

use retroplay_engine::{
    Annotation, Cel, Colours, Decoder, Frame, Inspection, Plane, PlaneRole, Rect, Result, Size,
};

use super::{
    container::Container,
    patches::{self, PITCH, Patch},
};

#[derive(Clone)]
pub(super) struct Screen {
    container: Arc<Container>,
    index: usize,
    frame: Frame,
}

impl Screen {
    pub(super) fn new(container: Arc<Container>) -> Self {
        let cel = Cel::new(Size::VGA.into(), vec![0; Size::VGA.area()], None);
        Self { frame: Frame::new(vec![cel], container.palette.clone()), container, index: 0 }
    }

    /// The frames since each pixel was painted. Patches do not depend on the screen, so this is
    /// worked out when asked for rather than kept up in play.
    fn ages(&self) -> Plane {
        let mut ages = vec![u8::MAX; Size::VGA.area()];
        for index in self.index.saturating_sub(u8::MAX.into())..=self.index {
            let age = (self.index - index) as u8;
            let mark = |patch: Patch| ages[patch.start..][..patch.pixels.len()].fill(age);
            replay(&self.container, index, mark).ok();
        }
        Plane::new("age", PlaneRole::Age, Colours::Amounts, Size::VGA.into(), ages)
    }
}

fn replay(container: &Container, index: usize, apply: impl FnMut(Patch)) -> Result<()> {
    let frame = &container.frames[index];
    let data = container.source.read(frame.data.start, frame.data.end - frame.data.start)?;
    patches::for_each(frame, &data, apply)
}

impl Decoder for Screen {
    fn decode(&mut self, index: u32) -> Result<()> {
        self.index = index as usize;
        let screen = &mut self.frame.cels[0].pixels;
        let paint = |Patch { start, pixels, .. }: Patch| {
            screen[start..][..pixels.len()].copy_from_slice(pixels);
        };
        replay(&self.container, self.index, paint)
            .map_err(|error| error.within(format_args!("frame {index}")))
    }

    fn frame(&self) -> &Frame {
        &self.frame
    }

    fn checkpoint(&self) -> Box<dyn Decoder> {
        Box::new(self.clone())
    }

    fn inspect(&self) -> Inspection {
        let header = &self.container.frames[self.index];
        let label =
            if header.control_bytes.is_some() { "coded rectangle" } else { "raw rectangle" };
        let mut changed = Annotation::new(header.rect, label);
        changed.bytes = Some(header.data.clone());

        let mut inspection = Inspection::default();
        inspection.annotations.push(changed);
        if let Some(control_bytes) = header.control_bytes {
            inspection.facts.set("control_bytes", control_bytes);
            let annotate = |Patch { start, pixels, offset }: Patch| {
                let (x, y) = ((start % PITCH) as i32, (start / PITCH) as i32);
                let mut run =
                    Annotation::new(Rect::new(x, y, pixels.len() as u32, 1), "new pixels");
                run.bytes = Some(offset..offset + pixels.len() as u64);
                inspection.annotations.push(run);
            };
            replay(&self.container, self.index, annotate).ok();
        }
        inspection.planes.push(self.ages());
        inspection
    }
}

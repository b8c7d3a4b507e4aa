//! A view as a clip: one cel a frame, loop after loop, placed about the actor's feet.

use std::{ops::Range, sync::Arc};

use retroplay_engine::{
    Annotation, Asset, Cel, Clip, ClipInfo, ClipKind, Data, Decoder, Error, Facts, Frame,
    Inspection, Mark, MarkKind, Options, Palette, Point, Rate, Rect, Result, Timeline, limits,
};

use super::layout::{Layout, Loop, Pose};
use crate::graphics::{
    colours::Layers,
    plugin::{Body, Resource},
};

/// Scripts set the pace, and this is about what they choose.
const USUAL_RATE: Rate = Rate::new(10, 1);

struct View {
    body: Body,
    layout: Layout,
    palette: Palette,
    palette_fault: Option<Error>,
    facts: Facts,
    rate: Rate,
}

/// Some loops of a view, played in turn.
#[derive(Clone)]
struct Loops {
    view: Arc<View>,
    numbers: Range<usize>,
    /// The loop and the cel that each frame shows.
    frames: Arc<[(usize, usize)]>,
    canvas: Rect,
    is_whole: bool,
}

pub(super) fn open(Resource { source, body }: Resource, options: &Options) -> Result<Asset> {
    let layout = super::layout(&body.reader(), &source)?;
    let poses = layout.loops.iter().flatten().flat_map(|found| found.poses.iter().flatten());
    limits::UNPACKED_SIZE.check(poses.map(|pose| pose.cel.size.area() as u64).sum())?;

    let mut layers = Layers::beneath(&source, layout.generation);
    let palette_fault = layout.palette.and_then(|at| layers.add_own(body.reader().at(at)).err());
    let facts = Facts::new()
        .with("generation", layout.generation.name())
        .with("palette", layers.describe());
    let (numbers, rate) = (0..layout.loops.len(), options.frame_rate.unwrap_or(USUAL_RATE));
    let view = View { body, layout, palette: layers.finish(), palette_fault, facts, rate };

    let whole = Loops { is_whole: true, ..Loops::new(Arc::new(view), numbers) };
    if !whole.frames.is_empty() {
        return Ok(Asset::Clip(Arc::new(whole)));
    }
    if let Some(fault) = whole.faults().into_iter().next() {
        return Err(fault);
    }
    let mut data = Data::described(whole.facts());
    data.unplayable = Some("the view has no cel".into());
    Ok(Asset::Data(data))
}

impl View {
    fn find_loop(&self, number: usize) -> Result<&Loop> {
        let found = self.layout.loops[number].as_ref();
        found.map_err(|error| error.clone().within(format_args!("loop {number}")))
    }

    /// A cel, whether it is mirrored, and where it is drawn.
    fn find_pose(&self, (number, index): (usize, usize)) -> Result<(&Pose, bool, Rect)> {
        let Loop { mirrored, poses } = self.find_loop(number)?;
        let pose = poses[index].as_ref().map_err(Error::clone)?;
        Ok((pose, *mirrored, pose.rect(*mirrored, self.layout.generation)))
    }

    /// The bytes of the file that a cel is coded in, unless it is damaged.
    fn bytes_of(&self, pose: &Pose) -> Option<Range<u64>> {
        pose.cel.decode(&self.body.reader(), 0).1.ok()
    }

    fn describe_loop(&self, number: usize) -> String {
        let Ok(Loop { mirrored, poses }) = &self.layout.loops[number] else {
            return format!("{number}: damaged");
        };
        let cels = if poses.len() == 1 { "cel" } else { "cels" };
        format!("{number}: {} {cels}{}", poses.len(), if *mirrored { ", mirrored" } else { "" })
    }
}

impl Loops {
    fn new(view: Arc<View>, numbers: Range<usize>) -> Self {
        let cels_of = |number: usize| {
            let count = view.layout.loops[number].as_ref().map_or(0, |found| found.poses.len());
            (0..count).map(move |index| (number, index))
        };
        let frames: Arc<[_]> = numbers.clone().flat_map(cels_of).collect();
        let rects = frames.iter().filter_map(|&place| Some(view.find_pose(place).ok()?.2));
        let canvas = rects.fold(Rect::default(), Rect::union);
        let canvas = if canvas.is_empty() { Rect::new(0, 0, 1, 1) } else { canvas };
        Self { view, numbers, frames, canvas, is_whole: false }
    }
}

impl Clip for Loops {
    fn info(&self) -> ClipInfo {
        let frames = self.frames.len() as u32;
        let mut info = ClipInfo::new(ClipKind::Animation, frames, self.view.rate, self.canvas);
        info.screen = self.view.layout.screen;
        info.stands = true;
        info
    }

    fn decoder(&self) -> Box<dyn Decoder> {
        let frame = Frame::new(Vec::new(), self.view.palette.clone());
        Box::new(Poser { loops: self.clone(), index: 0, frame })
    }

    fn facts(&self) -> Facts {
        let loops = self.numbers.clone().map(|number| self.view.describe_loop(number));
        self.view.facts.clone().with("loops", loops.collect::<Vec<_>>())
    }

    fn faults(&self) -> Vec<Error> {
        let loops = self.numbers.clone().filter_map(|number| self.view.find_loop(number).err());
        loops.chain(self.view.palette_fault.clone()).collect()
    }

    fn timeline(&self) -> Timeline {
        let mut timeline = Timeline::default();
        for (frame, &(number, index)) in (0..).zip(self.frames.iter()) {
            if index == 0 {
                timeline.marks.push(Mark::new(frame, MarkKind::Cue, format!("loop {number}")));
            }
            let pose = self.view.find_pose((number, index)).ok();
            let bytes = pose.and_then(|(pose, ..)| self.view.bytes_of(pose)).unwrap_or_default();
            timeline.frame_bytes.push((bytes.end - bytes.start) as u32);
        }
        timeline
    }

    fn parts(&self) -> Vec<String> {
        self.numbers.clone().filter(|_| self.is_whole).map(|number| number.to_string()).collect()
    }

    fn part(&self, number: usize) -> Result<Arc<dyn Clip>> {
        if !self.is_whole || !self.numbers.contains(&number) {
            return Err(Error::not_found(format!("there is no loop {number}")));
        }
        if self.view.find_loop(number)?.poses.is_empty() {
            return Err(Error::not_found(format!("loop {number} has no cel")));
        }
        Ok(Arc::new(Self::new(self.view.clone(), number..number + 1)))
    }
}

#[derive(Clone)]
struct Poser {
    loops: Loops,
    index: usize,
    frame: Frame,
}

impl Poser {
    fn draw(&mut self) -> Result<()> {
        let view = &self.loops.view;
        self.frame.cels.clear();
        let (Pose { cel, .. }, mirrored, rect) = view.find_pose(self.loops.frames[self.index])?;
        let (mut pixels, outcome) = cel.decode(&view.body.reader(), cel.key);
        if mirrored && !rect.is_empty() {
            pixels.chunks_exact_mut(rect.width as usize).for_each(<[u8]>::reverse);
        }
        self.frame.cels.push(Cel::new(rect, pixels, Some(cel.key)));
        outcome.map(drop)
    }
}

impl Decoder for Poser {
    fn decode(&mut self, index: u32) -> Result<()> {
        self.index = index as usize;
        let (number, cel) = self.loops.frames[self.index];
        self.draw().map_err(|error| error.within(format_args!("loop {number}, cel {cel}")))
    }

    fn frame(&self) -> &Frame {
        &self.frame
    }

    fn checkpoint(&self) -> Box<dyn Decoder> {
        Box::new(self.clone())
    }

    fn inspect(&self) -> Inspection {
        let view = &self.loops.view;
        let (number, index) = self.loops.frames[self.index];
        let mut inspection = Inspection::default();
        inspection.facts = Facts::new().with("loop", number).with("cel", index);
        if let Ok((pose, mirrored, rect)) = view.find_pose((number, index)) {
            let mut cel = Annotation::new(rect, if mirrored { "mirrored cel" } else { "cel" });
            cel.origin = Some(Point::new(0, 0));
            cel.bytes = view.bytes_of(pose);
            cel.facts = pose.cel.facts(&view.body.reader());
            cel.facts.set("dx", pose.displacement.x);
            cel.facts.set("dy", pose.displacement.y);
            inspection.annotations.push(cel);
        }
        inspection
    }
}

//! Drawing a scene at any moment.

use std::sync::Arc;

use super::{
    Framebuffer, Pose, Scene,
    draw::{Brush, Scenery, Sprite},
    merge::Merger,
};
use crate::{
    Error, ErrorKind, Palette, Placement, Rect, Reel, Rgb,
    show::{Time, config::PaletteRule},
};

/// Something that the user should be told.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Notice {
    /// Input was bad.
    Fault(Error),
    /// The result is not exact, or not what was asked for.
    Warning(String),
}

impl Notice {
    /// Whether it says that a file can no longer be read, so that its item cannot go on.
    pub fn is_fatal(&self) -> bool {
        matches!(self, Self::Fault(fault) if fault.kind() == ErrorKind::Io)
    }
}

/// A layer as it was last drawn.
#[derive(Clone, Debug)]
pub struct DrawnLayer {
    /// Its place in [`Scene::layers`].
    pub layer: usize,
    /// The frame of its clip.
    pub frame: u32,
    /// Its position and scale.
    pub pose: Pose,
    /// Where each of that frame's cels went.
    pub cels: Vec<Placement>,
}

/// A scene and the decoders of its layers. Playing, stepping and export all draw through one.
pub struct Compositor {
    scene: Arc<Scene>,
    reels: Vec<Option<Reel>>,
    drawn: Vec<DrawnLayer>,
    brush: Brush,
    merger: Merger,
    notices: Vec<Notice>,
    warned_of_colours: bool,
}

impl Compositor {
    /// A compositor whose layers share `budget` bytes of checkpoints. To play straight through,
    /// give 0.
    pub fn new(scene: Arc<Scene>, budget: usize) -> Self {
        let sequential = scene.layers.iter().filter_map(|layer| layer.info());
        let share = budget / sequential.filter(|info| info.sequential).count().max(1);
        let reels = scene.layers.iter().map(|layer| Some(Reel::new(layer.clip()?.clone(), share)));
        Self {
            reels: reels.collect(),
            scene,
            drawn: Vec::new(),
            brush: Brush::default(),
            merger: Merger::default(),
            notices: Vec::new(),
            warned_of_colours: false,
        }
    }

    /// Its scene.
    pub fn scene(&self) -> &Arc<Scene> {
        &self.scene
    }

    /// Takes on another staging of the same files and keeps its checkpoints. Refuses other files.
    pub(crate) fn restage(&mut self, scene: &Arc<Scene>) -> bool {
        let clips = |scene: &Scene| -> Vec<Option<*const ()>> {
            scene.layers.iter().map(|layer| Some(Arc::as_ptr(layer.clip()?).cast())).collect()
        };
        let same = Arc::ptr_eq(&self.scene, scene) || clips(&self.scene) == clips(scene);
        if same {
            self.scene = scene.clone();
        }
        same
    }

    /// The layers of the moment last drawn or decoded, in the scene's order.
    pub fn drawn(&self) -> &[DrawnLayer] {
        &self.drawn
    }

    /// The reel of a layer that has pictures.
    pub fn reel(&self, layer: usize) -> Option<&Reel> {
        self.reels.get(layer)?.as_ref()
    }

    /// What has gone wrong since the last call.
    pub fn take_notices(&mut self) -> Vec<Notice> {
        std::mem::take(&mut self.notices)
    }

    /// Decodes a little of what has not been played, to lay checkpoints and, with `all`, to find
    /// damage in clips that need none. Gives whether there is more to do.
    pub(crate) fn explore(&mut self, all: bool) -> bool {
        let reels = self.reels.iter_mut().zip(&self.scene.layers);
        let mut reels =
            reels.filter(|(_, layer)| all || layer.info().is_some_and(|info| info.sequential));
        reels.any(|(reel, _)| reel.as_mut().is_some_and(Reel::explore))
    }

    /// Brings every layer to `time` and places its cels, without drawing.
    pub fn decode(&mut self, time: Time) {
        let scene = &*self.scene;
        let frame_time = scene.time_of(scene.frame_at(time));
        self.drawn.clear();
        for (number, (layer, reel)) in scene.layers.iter().zip(&mut self.reels).enumerate() {
            let (Some(frame), Some(reel)) = (layer.frame_at(time), reel) else { continue };
            let pose = layer.pose_at(frame_time);
            let cels = reel.seek(frame).cels.iter().map(|cel| layer.place(scene, pose, cel.rect));
            self.drawn.push(DrawnLayer { layer: number, frame, pose, cels: cels.collect() });
            let named = |fault: Error| Notice::Fault(fault.in_file(layer.opened().source.path()));
            self.notices.extend(reel.take_faults().into_iter().map(named));
        }
    }

    /// Draws the scene as it is at `time`.
    pub fn draw(&mut self, time: Time, screen: &mut Framebuffer) {
        self.decode(time);
        screen.clear(self.scene.screen);
        self.draw_layers(screen);
        self.set_palette(screen);
        let brightness = self.scene.brightness(self.scene.time_of(self.scene.frame_at(time)));
        for channel in screen.palette.as_flattened_mut() {
            *channel = ((u32::from(*channel) * brightness + 128) >> 8) as u8;
        }
    }

    fn draw_layers(&mut self, screen: &mut Framebuffer) {
        let scene = &*self.scene;
        let shown = self.drawn.iter().filter(|drawn| !scene.layers[drawn.layer].hidden);
        let shown =
            shown.filter_map(|drawn| Some((drawn, self.reels[drawn.layer].as_ref()?.frame())));

        // Each layer is measured against the nearest scenery before it in the list.
        let mut sceneries: Vec<Scenery<'_>> = Vec::new();
        let mut stack = Vec::new();
        for (drawn, frame) in shown {
            let layer = &scene.layers[drawn.layer];
            let stands = layer.info().is_some_and(|info| info.stands);
            let walks = layer.spec.walks.unwrap_or(stands && !sceneries.is_empty());
            let feet = walks.then(|| match stands {
                true => layer.origin(scene, drawn.pose).y,
                false => {
                    let bounds =
                        drawn.cels.iter().fold(Rect::default(), |all, cel| all.union(cel.rect));
                    bounds.bottom().saturating_sub(1)
                }
            });
            let standing = |y: i32| sceneries.last().map_or(y, |scenery| scenery.standing(y));
            let depth = layer.spec.depth.or(feet.map(standing));
            let behind = sceneries.len().checked_sub(1).zip(depth);
            stack.push(((depth.unwrap_or(0), feet), drawn, frame, behind));
            sceneries.extend(frame.depth.as_deref().map(|map| Scenery {
                map,
                placement: layer.place(scene, drawn.pose, map.rect),
                mirrored: layer.is_mirrored(),
            }));
        }
        stack.sort_by_key(|(order, ..)| *order);

        for (_, drawn, frame, behind) in stack {
            let mut cels: Vec<_> = frame.cels.iter().zip(&drawn.cels).collect();
            cels.sort_by_key(|(_, placement)| placement.depth);
            for (cel, &placement) in cels {
                let sprite = Sprite {
                    cel,
                    placement,
                    mirrored: scene.layers[drawn.layer].is_mirrored(),
                    owner: drawn.layer as u8 + 1,
                    behind: behind.map(|(scenery, depth)| (&sceneries[scenery], depth)),
                };
                self.brush.draw(screen, &sprite);
            }
        }
    }

    fn set_palette(&mut self, screen: &mut Framebuffer) {
        // An entry that a layer leaves undefined has the colour that the layers behind gave it.
        let mut beneath = Palette::EMPTY;
        let merges = self.scene.palette_rule == PaletteRule::Merge && self.drawn.len() > 1;
        let owners = if merges { self.scene.layers.len() + 1 } else { 0 };
        let mut colours: Vec<[Rgb; 256]> = vec![[[0; 3]; 256]; owners];
        for drawn in &self.drawn {
            let Some(reel) = &self.reels[drawn.layer] else { continue };
            beneath.overlay(&reel.frame().palette);
            if let Some(own) = colours.get_mut(drawn.layer + 1) {
                *own = *beneath.colours();
            }
        }
        screen.palette = *beneath.colours();
        let approximated = if merges { self.merger.merge(screen, colours) } else { 0 };
        if approximated > 0 && !std::mem::replace(&mut self.warned_of_colours, true) {
            self.notices.push(Notice::Warning(format!(
                "scene \"{}\" needs {} colours at once; those past 256 take the nearest",
                crate::text::printable(&self.scene.name),
                256 + approximated
            )));
        }
    }
}

//! What the decode thread hands to the loop.

use std::sync::Arc;

use super::Cursor;
use crate::{
    Frame, Inspection,
    show::scene::{Compositor, DrawnLayer, Framebuffer, Scene},
};

/// One moment of a show, drawn.
pub struct Picture {
    /// When it appears.
    pub cursor: Cursor,
    /// The scene that it shows.
    pub scene: Arc<Scene>,
    /// Its pixels.
    pub screen: Framebuffer,
    /// Why they are what they are, if that was asked for.
    pub study: Option<Study>,
}

/// What the debugger needs beyond the pixels.
pub struct Study {
    /// The screen one frame earlier, unless this is the first.
    pub before: Option<Framebuffer>,
    /// The layers that have a picture at this moment.
    pub layers: Vec<LayerStudy>,
}

/// One layer of a [`Study`].
pub struct LayerStudy {
    /// Where it was drawn.
    pub drawn: DrawnLayer,
    /// Its frame, in its own colours.
    pub frame: Frame,
    /// Its plugin's account of that frame.
    pub inspection: Inspection,
    /// The frames of its clip that are known to be damaged.
    pub damaged: Vec<u32>,
}

impl Picture {
    /// Draws a moment, with a study of it if `studied`.
    pub fn draw(compositor: &mut Compositor, cursor: Cursor, studied: bool) -> Self {
        let scene = compositor.scene().clone();
        let mut draw = |time| {
            let mut screen = Framebuffer::default();
            compositor.draw(time, &mut screen);
            screen
        };
        let earlier = scene.frame_at(cursor.time).checked_sub(1).filter(|_| studied);
        let before = earlier.map(|frame| draw(scene.time_of(frame)));
        let screen = draw(cursor.time);
        let study = studied.then(|| {
            let layers = compositor.drawn().iter().filter_map(|drawn| {
                let reel = compositor.reel(drawn.layer)?;
                let (frame, inspection) = (reel.frame().clone(), reel.inspect());
                Some(LayerStudy {
                    drawn: drawn.clone(),
                    frame,
                    inspection,
                    damaged: reel.damaged().collect(),
                })
            });
            Study { before, layers: layers.collect() }
        });
        Self { cursor, scene, screen, study }
    }

    /// Its number in its scene.
    pub fn frame(&self) -> u32 {
        self.scene.frame_at(self.cursor.time)
    }
}

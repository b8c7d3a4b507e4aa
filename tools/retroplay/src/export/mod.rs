//! Writers of everyday formats. Each streams, so memory does not grow with length.

mod gif;
mod image;
mod png;
mod sheet;
mod video;
mod wav;

use retroplay_engine::{
    Size, limits,
    show::config::{Aspect, Filter},
};

pub(crate) use self::{
    gif::write_gif,
    image::Image,
    png::{write_apng, write_png},
    sheet::write_sheet,
    video::{Container, ffmpeg, ffmpeg_file, spawn_failure, write_video},
    wav::write_wav,
};
use crate::{
    debugger::{Debugger, View},
    paint::Sheet,
    report::Outcome,
    selection::{Selection, Shot},
};

/// The size of a saved debugging view before `--scale`.
const VIEW_SIZE: Size = Size::new(1280, 720);

/// Called once for each frame that is done.
pub(crate) type Step<'a> = &'a (dyn Fn() + Sync);

/// How frames are to look in a file.
#[derive(Default)]
pub(crate) struct Look {
    pub(crate) alpha: bool,
    pub(crate) scale: Option<u32>,
    pub(crate) aspect: Option<Aspect>,
    pub(crate) view: Option<View>,
}

impl Look {
    /// The size that a screen is saved at. A CRT's shape is reached by stretching, never shrinking.
    fn size(&self, screen: Size, pixel_shape: f64) -> Size {
        let (screen, shape) = match (self.view, self.aspect) {
            (Some(_), _) => (VIEW_SIZE, 1.0),
            (None, Some(Aspect::Crt)) => (screen, pixel_shape),
            (None, _) => (screen, 1.0),
        };
        let scale = f64::from(self.scale.unwrap_or(1));
        let side = |pixels: u32, stretch: f64| {
            (f64::from(pixels) * scale * stretch.max(1.0)).round() as u32
        };
        Size::new(side(screen.width, shape), side(screen.height, 1.0 / shape))
    }

    /// The size that holds every frame of a selection.
    fn canvas(&self, selection: &Selection) -> Outcome<Size> {
        let sizes = selection.cuts.iter().map(|cut| self.size(cut.screen, cut.pixel_shape));
        let size = sizes.fold(Size::default(), |all, own| {
            Size::new(all.width.max(own.width), all.height.max(own.height))
        });
        limits::check_picture(size)?;
        Ok(size)
    }

    fn draw_view(&self, view: View, shot: &Shot, size: Size) -> Sheet {
        let mut sheet = Sheet::new(size);
        let aspect = self.aspect.unwrap_or_default();
        Debugger::showing(view).draw(
            &mut sheet.canvas(),
            &shot.picture,
            aspect,
            Filter::Nearest,
            None,
        );
        sheet
    }

    /// One frame, as it is to be saved.
    pub(crate) fn image(&self, shot: &Shot) -> Outcome<Image> {
        let scene = &shot.picture.scene;
        let size = self.size(scene.screen, scene.pixel_shape);
        limits::check_picture(size)?;
        Ok(match self.view {
            Some(view) => Image::of_sheet(&self.draw_view(view, shot, size)),
            None => Image::of_screen(&shot.picture.screen, self.alpha).stretched(size),
        })
    }

    /// One frame, in the middle of an animation's canvas.
    fn image_on(&self, shot: &Shot, canvas: Size) -> Outcome<Image> {
        Ok(self.image(shot)?.centred_on(canvas, self.alpha))
    }
}

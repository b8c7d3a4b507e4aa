//! Scaling the picture on a GPU.

use std::path::Path;

use retroplay_engine::{Rect, Size, show::config::Filter};
use sdl2::{
    pixels::Color,
    render::{ScaleMode, Texture, TextureCreator, WindowCanvas},
    video::WindowContext,
};

use super::window::FORMAT;
use crate::paint::Sheet;

pub(super) struct Gpu {
    pub(super) canvas: WindowCanvas,
    creator: &'static TextureCreator<WindowContext>,
    /// Textures by size, kept from frame to frame: one to upload to, and one to enlarge into.
    textures: [Option<(Size, Texture<'static>)>; 2],
}

/// Whether OpenGL would run on hardware. Emulated, it is slower than drawing the window ourselves.
pub(super) fn has_gpu() -> bool {
    let render_node =
        |entry: std::fs::DirEntry| entry.file_name().to_string_lossy().starts_with("renderD");
    let on_linux = || {
        Path::new("/dev/dri").read_dir().is_ok_and(|nodes| nodes.flatten().any(render_node))
            || ["/dev/nvidia0", "/dev/dxg"].iter().any(|node| Path::new(node).exists())
    };
    std::env::var_os("LIBGL_ALWAYS_SOFTWARE").is_none()
        && (!cfg!(target_os = "linux") || on_linux())
}

impl Gpu {
    pub(super) fn new(canvas: WindowCanvas) -> Self {
        // Textures borrow their creator, and the one window lasts as long as the program.
        let creator = Box::leak(Box::new(canvas.texture_creator()));
        Self { canvas, creator, textures: [None, None] }
    }

    /// Drops the textures, which a reset of the device has spoilt.
    pub(super) fn reset(&mut self) {
        self.textures = [None, None];
    }

    /// Shows `sheet` at `place`, with black around it.
    pub(super) fn show(
        &mut self,
        sheet: &Sheet,
        place: Rect,
        filter: Filter,
    ) -> Result<(), String> {
        let text = |error: &dyn std::error::Error| error.to_string();
        let Size { width, height } = sheet.size;
        let whole = Size::new(
            width * (place.width / width).max(1),
            height * (place.height / height).max(1),
        );
        let [uploaded, enlarged] = &mut self.textures;
        if uploaded.as_ref().is_none_or(|(size, _)| *size != sheet.size) {
            *uploaded = Some((
                sheet.size,
                self.creator
                    .create_texture_streaming(FORMAT, width, height)
                    .map_err(|error| text(&error))?,
            ));
        }
        let Some((_, uploaded)) = uploaded else { return Ok(()) };
        uploaded
            .update(None, bytemuck::cast_slice(&sheet.pixels), width as usize * 4)
            .map_err(|error| text(&error))?;
        uploaded.set_scale_mode(if filter == Filter::Smooth {
            ScaleMode::Linear
        } else {
            ScaleMode::Nearest
        });

        let mut source = &*uploaded;
        if filter == Filter::Sharp {
            if enlarged.as_ref().is_none_or(|(size, _)| *size != whole) {
                let target = self.creator.create_texture_target(FORMAT, whole.width, whole.height);
                *enlarged = Some((whole, target.map_err(|error| text(&error))?));
            }
            let Some((_, enlarged)) = enlarged else { return Ok(()) };
            enlarged.set_scale_mode(ScaleMode::Linear);
            self.canvas
                .with_texture_canvas(enlarged, |target| _ = target.copy(source, None, None))
                .map_err(|error| text(&error))?;
            source = enlarged;
        }
        self.canvas.set_draw_color(Color::BLACK);
        self.canvas.clear();
        self.canvas.copy(
            source,
            None,
            sdl2::rect::Rect::new(place.x, place.y, place.width, place.height),
        )?;
        self.canvas.present();
        Ok(())
    }
}

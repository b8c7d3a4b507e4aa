//! The window, and the two ways of getting pixels into it.

use std::{sync::Arc, time::Duration};

use retroplay_engine::{
    Error, Rect, Size,
    show::{config::Filter, player::Waker, scene::Framebuffer},
    text::printable,
};
use sdl2::{
    EventPump, Sdl,
    event::Event,
    pixels::PixelFormatEnum,
    surface::Surface,
    video::{self, FullscreenType},
};

use super::{
    gpu::{Gpu, has_gpu},
    input::{Input, Translator},
};
use crate::{
    cli::Renderer,
    paint::{BLACK, Canvas, Sheet},
    report::{Failure, Outcome},
};

/// The format of [`crate::paint::Colour`].
pub(super) const FORMAT: PixelFormatEnum = PixelFormatEnum::RGB888;

/// The event that wakes the loop.
struct Wake;

pub(crate) struct Window {
    sdl: Sdl,
    pump: EventPump,
    translator: Translator,
    backend: Backend,
    /// What was last asked for. The window manager follows in its own time.
    fullscreen: bool,
}

enum Backend {
    /// We draw straight into the window's own surface.
    Software(video::Window),
    Gpu(Gpu),
}

fn failure(cause: impl ToString) -> Failure {
    Failure::input(format!("the window failed: {}", cause.to_string()))
}

impl Window {
    /// Opens a window whose picture has `shape`, as width over height.
    pub(crate) fn open(
        title: &str,
        shape: f64,
        fullscreen: bool,
        renderer: Renderer,
    ) -> Outcome<Self> {
        sdl2::hint::set("SDL_VIDEO_MINIMIZE_ON_FOCUS_LOSS", "0");
        sdl2::hint::set("SDL_APP_NAME", "retroplay");
        let no_display = |cause: &str| {
            let error =
                Error::invalid(format!("there is no display to open a window on ({cause})"));
            Failure::from(
                error.note("--headless plays without one, and `retroplay export` saves to files"),
            )
        };
        let sdl = sdl2::init().map_err(|cause| no_display(&cause))?;
        let video = sdl.video().map_err(|cause| no_display(&cause))?;
        let driver = video.current_video_driver();
        // SDL falls back on drivers that show nothing.
        if matches!(driver, "offscreen" | "dummy" | "evdev")
            && std::env::var_os("SDL_VIDEODRIVER").is_none()
        {
            return Err(no_display("SDL found no desktop"));
        }
        let wants_gpu = renderer == Renderer::Gpu || (renderer == Renderer::Auto && has_gpu());
        if driver == "x11" {
            // Or SDL would load OpenGL just to show the window's surface.
            sdl2::hint::set("SDL_FRAMEBUFFER_ACCELERATION", "0");
        }
        let desktop = video
            .display_usable_bounds(0)
            .map_or(Size::new(1024, 768), |area| Size::new(area.width(), area.height()));
        let height = (f64::from(desktop.height) * 0.85)
            .min(f64::from(desktop.width) * 0.9 / shape.clamp(0.5, 3.0));
        let height = if height >= 480.0 { height as u32 / 120 * 120 } else { height as u32 };
        let make = || {
            let width = (f64::from(height) * shape.clamp(0.5, 3.0)).round() as u32;
            let mut builder = video.window(&printable(title), width.max(1), height.max(1));
            builder.position_centered().resizable().allow_highdpi();
            if fullscreen {
                builder.fullscreen_desktop();
            }
            builder.build().map_err(failure)
        };
        let backend =
            match wants_gpu.then(|| make()?.into_canvas().accelerated().build().map_err(failure)) {
                Some(Ok(canvas)) => Backend::Gpu(Gpu::new(canvas)),
                Some(Err(failure)) if renderer == Renderer::Gpu => return Err(failure),
                _ => Backend::Software(make()?),
            };
        video.text_input().start();
        sdl.mouse().show_cursor(false);
        sdl.event().and_then(|events| events.register_custom_event::<Wake>()).map_err(failure)?;
        let pump = sdl.event_pump().map_err(failure)?;
        Ok(Self { sdl, pump, translator: Translator::default(), backend, fullscreen })
    }

    /// What another thread calls to end a [`wait`](Self::wait).
    pub(crate) fn waker(&self) -> Outcome<Waker> {
        let sender = self.sdl.event().map_err(failure)?.event_sender();
        Ok(Arc::new(move || _ = sender.push_custom_event(Wake)))
    }

    fn window(&mut self) -> &mut video::Window {
        match &mut self.backend {
            Backend::Software(window) => window,
            Backend::Gpu(gpu) => gpu.canvas.window_mut(),
        }
    }

    /// Its size in pixels.
    pub(crate) fn size(&mut self) -> Size {
        let (width, height) = match &self.backend {
            Backend::Software(window) => {
                window.surface(&self.pump).map_or(window.size(), |surface| surface.size())
            }
            Backend::Gpu(gpu) => gpu.canvas.output_size().unwrap_or((1, 1)),
        };
        Size::new(width.max(1), height.max(1))
    }

    /// Sleeps until something happens or `longest` has passed, and gives all that has happened.
    pub(crate) fn wait(&mut self, longest: Option<Duration>) -> Vec<Input> {
        let first = match longest {
            Some(longest) => {
                self.pump.wait_event_timeout(longest.as_micros().div_ceil(1000).min(60_000) as u32)
            }
            None => Some(self.pump.wait_event()),
        };
        let events: Vec<_> = first.into_iter().chain(self.pump.poll_iter()).collect();
        if events.is_empty() {
            return Vec::new();
        }
        if let Backend::Gpu(gpu) = &mut self.backend
            && events.iter().any(|event| matches!(event, Event::RenderDeviceReset { .. }))
        {
            gpu.reset();
        }
        let density = f64::from(self.size().width) / f64::from(self.window().size().0.max(1));
        events.into_iter().filter_map(|event| self.translator.translate(event, density)).collect()
    }

    pub(crate) fn set_title(&mut self, title: &str) {
        let title = printable(title);
        if self.window().title() != title {
            _ = self.window().set_title(&title);
        }
    }

    pub(crate) fn is_fullscreen(&self) -> bool {
        self.fullscreen
    }

    pub(crate) fn set_fullscreen(&mut self, fullscreen: bool) {
        let state = if fullscreen { FullscreenType::Desktop } else { FullscreenType::Off };
        if self.window().set_fullscreen(state).is_ok() {
            self.fullscreen = fullscreen;
        }
    }

    pub(crate) fn show_pointer(&self, shown: bool) {
        if self.sdl.mouse().is_cursor_showing() != shown {
            self.sdl.mouse().show_cursor(shown);
        }
    }

    /// Shows whatever `draw` paints, which must be every pixel.
    pub(crate) fn paint(&mut self, draw: impl FnOnce(&mut Canvas<'_>)) -> Result<(), String> {
        let size = self.size();
        match &mut self.backend {
            Backend::Gpu(gpu) => {
                let mut sheet = Sheet::new(size);
                draw(&mut sheet.canvas());
                gpu.show(&sheet, size.into(), Filter::Nearest)
            }
            Backend::Software(window) => {
                let mut surface = window.surface(&self.pump)?;
                let pitch = surface.pitch() as usize / 4;
                if surface.pixel_format_enum() == FORMAT {
                    surface.with_lock_mut(|bytes| {
                        draw(&mut Canvas::new(bytemuck::cast_slice_mut(bytes), size, pitch))
                    });
                } else {
                    let mut sheet = Sheet::new(size);
                    draw(&mut sheet.canvas());
                    let bytes = bytemuck::cast_slice_mut(&mut sheet.pixels);
                    Surface::from_data(bytes, size.width, size.height, size.width * 4, FORMAT)?
                        .blit(None, &mut surface, None)?;
                }
                surface.update_window()
            }
        }
    }

    /// Shows the screen alone, at `place`, with black around it.
    pub(crate) fn show(
        &mut self,
        screen: &Framebuffer,
        place: Rect,
        filter: Filter,
    ) -> Result<(), String> {
        // The GPU may have no texture as large as a huge map.
        if let Backend::Gpu(gpu) = &mut self.backend
            && gpu.show(&Sheet::of(screen), place, filter).is_ok()
        {
            return Ok(());
        }
        self.paint(|canvas| {
            canvas.fill_around(place, BLACK);
            canvas.picture(screen, place, filter);
        })
    }
}

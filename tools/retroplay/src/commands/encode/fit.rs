//! Bringing a picture to a C93's size.

use std::path::Path;

use retroplay_c93::encoder::{FRAME_RATE, HEIGHT, WIDTH};
use retroplay_engine::{
    ClipInfo, ClipKind, Palette, Rect, Size,
    show::{
        Time,
        config::Filter,
        scene::{Compositor, Framebuffer, pixel_shape_of},
    },
};

use crate::{
    paint::{self, Sheet},
    report::{self, Outcome},
};

pub(super) const PICTURE: Size = Size::new(WIDTH as u32, HEIGHT as u32);
/// The width of a C93's pixel over its height.
pub(super) const PIXEL_SHAPE: f64 = 5.0 / 6.0;

/// A frame of the movie's own size.
pub(super) enum Fitted<'a> {
    Indexed(&'a [u8], &'a Palette),
    Rgb(&'a [u8]),
}

pub(super) type Sink<'a> = &'a mut dyn FnMut(Fitted<'_>) -> Outcome;

/// A PNG's own colours, unless it is indexed. As a layer it would be cut down to 256 of them.
pub(super) fn true_colour_png(path: &Path) -> Option<Sheet> {
    let mut decoder = png::Decoder::new(std::io::BufReader::new(std::fs::File::open(path).ok()?));
    let header = decoder.read_header_info().ok()?;
    let size = Size::new(header.width, header.height);
    if header.color_type == png::ColorType::Indexed
        || retroplay_engine::limits::check_picture(size).is_err()
    {
        return None;
    }
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().ok()?;
    let mut bytes = vec![0; reader.output_buffer_size()?];
    let channels = reader.next_frame(&mut bytes).ok()?.color_type.samples();
    let colour = |pixel: &[u8]| {
        let rgb = if channels < 3 { [pixel[0]; 3] } else { [pixel[0], pixel[1], pixel[2]] };
        let alpha = if channels % 2 == 0 { u32::from(pixel[channels - 1]) } else { 255 };
        paint::mix(paint::BLACK, paint::pack(rgb), alpha + alpha / 128)
    };
    Some(Sheet {
        size,
        pixels: bytes.chunks_exact(channels).take(size.area()).map(colour).collect(),
    })
}

pub(super) fn fit_moment(
    compositor: &mut Compositor,
    time: Time,
    exact: bool,
    sink: Sink<'_>,
) -> Outcome {
    let mut screen = Framebuffer::default();
    compositor.draw(time, &mut screen);
    compositor.take_notices().iter().for_each(report::notice);
    let (movie, below) = screen.owners.split_at(PICTURE.area().min(screen.owners.len()));
    let is_drawn = |owner: &u8| *owner != Framebuffer::UNCOVERED;
    let fills_it = movie.len() == PICTURE.area() && movie.iter().all(is_drawn);
    if is_vga(screen.size) && fills_it && !below.iter().any(is_drawn) {
        let indices = &screen.pixels[..PICTURE.area()];
        return sink(Fitted::Indexed(indices, &Palette::from_colours(&screen.palette)));
    }
    fit(&Sheet::of(&screen), compositor.scene().pixel_shape, exact, sink)
}

/// Whether a picture is made for the screen that a C93 is shown on.
fn is_vga(size: Size) -> bool {
    own_screen(size).screen == Size::VGA
}

fn own_screen(size: Size) -> ClipInfo {
    ClipInfo::new(ClipKind::Picture, 1, FRAME_RATE, size.into()).filling_its_screen()
}

/// The shape of the pixels of a picture that does not say.
pub(super) fn usual_pixel_shape(size: Size) -> f64 {
    pixel_shape_of(&own_screen(size))
}

/// Letterboxes a picture. One for the VGA screen keeps its columns, and its rows too unless it has
/// something to show in the eight that a C93 lacks.
pub(super) fn fit(picture: &Sheet, pixel_shape: f64, exact: bool, sink: Sink<'_>) -> Outcome {
    let whole = Rect::from(PICTURE);
    let place =
        match picture.pixels.iter().skip(PICTURE.area()).all(|&colour| colour == paint::BLACK) {
            _ if !is_vga(picture.size) => {
                paint::fit(picture.size, pixel_shape / PIXEL_SHAPE, whole)
            }
            true => picture.size.into(),
            false => whole,
        };
    let mut fitted = Sheet::new(PICTURE);
    match exact {
        true => fitted.canvas().picture(picture, place, Filter::Nearest),
        false => {
            fitted.canvas().picture(&picture.averaged_towards(place.size()), place, Filter::Sharp)
        }
    }
    sink(Fitted::Rgb(
        &fitted.pixels.iter().flat_map(|&colour| paint::unpack(colour)).collect::<Vec<u8>>(),
    ))
}

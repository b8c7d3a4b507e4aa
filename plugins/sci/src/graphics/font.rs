//! Bitmap fonts, shown as a sheet of 16 glyphs to a row.

use std::sync::Arc;

use retroplay_engine::{
    Annotation, Asset, Cel, Error, Facts, Format, Frame, Inspection, Options, Palette, Reader,
    Rect, Result, Rgb, Size, Slides, limits,
};

use super::{
    colours::{BLACK, WHITE},
    plugin::{Resource, ResourcePlugin},
};
use crate::resource::Kind;

pub(super) const PLUGIN: ResourcePlugin = ResourcePlugin {
    format: Format::new("sci-font", "Sierra SCI font", &[]),
    kind: Kind::Font,
    holds_together,
    open,
};

const COLUMNS: u32 = 16;
/// The pixels between the cells of the sheet, and around them.
const GAP: u32 = 2;

/// The sheet's colours: a glyph's paper and ink, and what lies between glyphs.
const COLOURS: [Rgb; 3] = [BLACK, WHITE, [0x30, 0x38, 0x48]];
const BETWEEN: u8 = 2;

struct Font<'a> {
    line_height: u16,
    /// By character code.
    glyphs: Vec<Result<Glyph<'a>>>,
}

struct Glyph<'a> {
    size: Size,
    /// One bit a pixel, each row in whole bytes.
    rows: &'a [u8],
    offset: u64,
}

impl<'a> Font<'a> {
    fn read(mut stored: Reader<'a>) -> Result<Self> {
        stored.skip(2)?;
        let (count, line_height) = (stored.u16()?, stored.u16()?);
        let mut table = stored.take(2 * usize::from(count))?;
        let glyph = |code| {
            Glyph::read(stored.at(table.u16()?.into()))
                .map_err(|error| error.within(format_args!("glyph {code}")))
        };
        Ok(Self { line_height, glyphs: (0..count).map(glyph).collect() })
    }
}

impl<'a> Glyph<'a> {
    fn read(mut stored: Reader<'a>) -> Result<Self> {
        let offset = stored.offset();
        let [width, height] = stored.array()?;
        let rows = stored.bytes(usize::from(width.div_ceil(8)) * usize::from(height))?;
        Ok(Self { size: Size::new(width.into(), height.into()), rows, offset })
    }

    /// Draws it at the start of `sheet`, whose rows are `pitch` apart.
    fn draw(&self, sheet: &mut [u8], pitch: usize) {
        let width = self.size.width as usize;
        for (row, bits) in sheet.chunks_mut(pitch).zip(self.rows.chunks(width.div_ceil(8).max(1))) {
            for (x, pixel) in row[..width].iter_mut().enumerate() {
                *pixel = bits[x / 8] >> (7 - x % 8) & 1;
            }
        }
    }
}

fn holds_together(stored: Reader) -> bool {
    let (base, starts_clear) = (stored.offset(), stored.rest().starts_with(&[0, 0]));
    let Some(Ok(font)) = starts_clear.then(|| Font::read(stored)) else { return false };
    let table_end = base + 6 + 2 * font.glyphs.len() as u64;
    matches!(font.glyphs.first(), Some(Ok(first)) if first.offset == table_end)
        && (1..=255).contains(&font.line_height)
}

fn open(resource: Resource, _: &Options) -> Result<Asset> {
    let stored = resource.body.reader();
    let Font { line_height, glyphs } = Font::read(stored.clone())?;
    if glyphs.is_empty() {
        return Err(Error::damaged("the font has no glyph").at(stored.offset()));
    }
    let sizes = || glyphs.iter().flatten().map(|glyph| glyph.size);
    let cell_width = sizes().map(|size| size.width).max().unwrap_or(0) + GAP;
    let cell_height = sizes().map(|size| size.height).max().unwrap_or(0) + GAP;
    let rows = (glyphs.len() as u32).div_ceil(COLUMNS);
    let size = Size::new(COLUMNS * cell_width + GAP, rows * cell_height + GAP);
    limits::check_picture(size)?;

    let mut pixels = vec![BETWEEN; size.area()];
    let mut inspection = Inspection::default();
    for (code, glyph) in (0..).zip(&glyphs) {
        let Ok(glyph) = glyph else { continue };
        let (x, y) = (GAP + code % COLUMNS * cell_width, GAP + code / COLUMNS * cell_height);
        glyph.draw(&mut pixels[(y * size.width + x) as usize..], size.width as usize);
        let mut annotation =
            Annotation::new(Rect::from(glyph.size).moved(x as i32, y as i32), "glyph");
        annotation.bytes = Some(glyph.offset..glyph.offset + 2 + glyph.rows.len() as u64);
        annotation.facts = Facts::new().with("code", code);
        inspection.annotations.push(annotation);
    }

    let cel = Cel::new(size.into(), pixels, None);
    let mut sheet = Slides::still(Frame::new(vec![cel], Palette::from_colours(&COLOURS)));
    sheet.info.square_pixels = true;
    sheet.facts = Facts::new().with("glyphs", glyphs.len()).with("line_height", line_height);
    let lost = glyphs.len() - inspection.annotations.len();
    let fault = glyphs.into_iter().find_map(Result::err);
    sheet
        .faults
        .extend(fault.map(|fault| fault.note(format!("glyphs left out of the sheet: {lost}"))));
    Ok(Asset::Clip(Arc::new(sheet.explained(move |_| inspection.clone()))))
}

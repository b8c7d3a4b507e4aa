//! SCI32 pictures, which are stacks of cels.

use std::sync::Arc;

use retroplay_engine::{
    Annotation, Cel, Colours, DepthMap, Error, Facts, Frame, Inspection, Plane, PlaneRole, Point,
    Reader, Rect, Result, Size, Slides, Source, limits,
};

use crate::graphics::{
    cel::{Record, StoredCel, read_size, screen_of_code},
    colours::Layers,
    generation::Generation,
};

pub(super) const RECORD_BYTES: usize = 42;
/// Where in a record the fields start that a view's record lacks.
const PRIORITY_AT: usize = 36;

/// The index and the depth of pixels that no cel paints.
const BARE: u8 = 255;
const BARE_DEPTH: i16 = i16::MIN;

/// A header of a few bytes sets the size of the canvas, and a game holds thousands of pictures, so
/// the general limit would let a small game take hours. The widest real rooms are a few screens.
const MOST_PIXELS: u64 = 1 << 23;

struct Piece {
    number: u8,
    cel: StoredCel,
    priority: i16,
    /// Its top left corner, in the script's units.
    position: Point,
}

/// The units of a picture's positions, and the pixels that they stand for.
#[derive(Clone, Copy)]
struct Grid {
    script: Size,
    screen: Size,
}

pub(super) fn open(picture: &Reader, source: &Source) -> Result<Slides> {
    let mut header = picture.clone();
    let first = usize::from(header.u16()?);
    let [count, _] = header.array()?;
    let (step, palette_at) = (usize::from(header.u16()?), header.u32()? as usize);
    let screen = match read_size(&mut header)? {
        Size { width: code, height: 0 } => screen_of_code(code),
        screen => screen,
    };
    if screen.area() == 0 || (step < RECORD_BYTES && count > 0) {
        let cause = format!("it has a screen of {screen} and cel records of {step} bytes");
        return Err(Error::damaged(cause).at(picture.offset()));
    }

    let (mut pieces, mut faults) = (Vec::new(), Vec::new());
    for number in 0..count {
        match Piece::read(picture, number, first + usize::from(number) * step) {
            Ok(piece) => pieces.push(piece),
            Err(fault) => faults.push(fault.within(format_args!("cel {number}"))),
        }
    }
    pieces.sort_by_key(|piece| (piece.priority, piece.position.y, piece.number));
    let mut limit = limits::PICTURE_SIZE;
    limit.most = MOST_PIXELS;
    limit.check(pieces.iter().map(|piece| piece.cel.size.area() as u64).sum())?;

    let grid = Grid::choose(screen, &pieces);
    let reach = grid.reach(&pieces);
    limit.check(reach.size().area() as u64).and(limits::check_picture(reach.size()))?;
    let mut stack = Stack::new(reach);
    for piece in &pieces {
        let fault = stack.add(picture, piece, grid.place(piece)).err();
        faults.extend(fault.map(|fault| fault.within(format_args!("cel {}", piece.number))));
    }

    let mut layers = Layers::beneath(source, Generation::Sci32);
    if palette_at != 0 {
        faults.extend(layers.add_own(picture.at(palette_at)).err());
    }
    let facts = Facts::new()
        .with("generation", Generation::Sci32.name())
        .with("palette", layers.describe())
        .with("cels", count)
        .with("script", grid.script.to_string());
    let mut clip = stack.finish(layers, grid);
    (clip.info.screen, clip.facts, clip.faults) = (screen, facts, faults);
    Ok(clip)
}

impl Piece {
    fn read(picture: &Reader, number: u8, at: usize) -> Result<Self> {
        let cel = Record::read(picture.at(at))?.cel(picture, Generation::Sci32)?;
        let mut extra = picture.at(at + PRIORITY_AT);
        let priority = extra.i16()?;
        Ok(Self {
            number,
            cel,
            priority,
            position: Point::new(extra.i16()?.into(), extra.i16()?.into()),
        })
    }
}

impl Grid {
    /// A picture does not say whether its game's scripts count in 320 by 200 or in pixels. It is
    /// the first, unless that pushes a cel out of the room and the second does not.
    fn choose(screen: Size, pieces: &[Piece]) -> Self {
        let [coarse, fine] = [Size::VGA, screen].map(|script| Self { script, screen });
        let holds =
            |room: Rect, rect: Rect| rect.right() <= room.right() && rect.bottom() <= room.bottom();
        // A room that scrolls is as large as the cels that leave the screen either way.
        let scrolling = pieces.iter().filter(|piece| !holds(screen.into(), fine.place(piece)));
        let room = coarse.reach(scrolling);
        if pieces.iter().all(|piece| holds(room, coarse.place(piece))) { coarse } else { fine }
    }

    fn place(self, piece: &Piece) -> Rect {
        let scale = |units: i32, pixels: u32, script: u32| {
            (i64::from(units) * i64::from(pixels)).div_euclid(script.into()) as i32
        };
        Rect::from(piece.cel.size).moved(
            scale(piece.position.x, self.screen.width, self.script.width),
            scale(piece.position.y, self.screen.height, self.script.height),
        )
    }

    /// The screen, grown to the right and downwards to hold `pieces`.
    fn reach<'a>(self, pieces: impl IntoIterator<Item = &'a Piece>) -> Rect {
        let rects = pieces.into_iter().map(|piece| self.place(piece));
        let all = rects.fold(self.screen.into(), Rect::union);
        Rect::between(0, 0, all.right(), all.bottom())
    }
}

/// The cels drawn so far.
struct Stack {
    rect: Rect,
    pixels: Vec<u8>,
    depths: Vec<i16>,
    annotations: Vec<Annotation>,
}

impl Stack {
    fn new(rect: Rect) -> Self {
        let area = rect.size().area();
        Self {
            rect,
            pixels: vec![BARE; area],
            depths: vec![BARE_DEPTH; area],
            annotations: Vec::new(),
        }
    }

    fn add(&mut self, picture: &Reader, piece: &Piece, rect: Rect) -> Result<()> {
        let (pixels, bytes) = piece.cel.decode(picture, piece.cel.key);
        let cel = Cel::new(rect, pixels, None);
        let seen = rect.intersection(self.rect);
        let depth = piece.priority.max(BARE_DEPTH + 1);
        for y in (seen.y..seen.bottom()).filter(|_| !seen.is_empty()) {
            let row = &cel.row(y.abs_diff(rect.y))[seen.x.abs_diff(rect.x) as usize..];
            let start = y as usize * self.rect.width as usize + seen.x as usize;
            let targets = self.pixels[start..].iter_mut().zip(&mut self.depths[start..]);
            for (&index, (pixel, pixel_depth)) in row.iter().zip(targets) {
                if index != piece.cel.key {
                    (*pixel, *pixel_depth) = (index, depth);
                }
            }
        }
        let mut annotation = Annotation::new(rect, "cel");
        annotation.bytes = bytes.clone().ok();
        annotation.facts =
            piece.cel.facts(picture).with("cel", piece.number).with("priority", piece.priority);
        self.annotations.push(annotation);
        bytes.map(drop)
    }

    fn finish(self, layers: Layers, grid: Grid) -> Slides {
        let Self { rect, pixels, depths, annotations } = self;
        // The game's interface covers what is bare, so it is not shown as colour 255. A cel with
        // another key can paint that index too, and then the commoner meaning wins.
        let bare = depths.iter().filter(|&&depth| depth == BARE_DEPTH).count();
        let painted = pixels.iter().filter(|&&index| index == BARE).count() - bare;
        let cel = Cel::new(rect, pixels, (bare > painted).then_some(BARE));

        // An actor's priority is its y, as the script counts it.
        let standing =
            (0..rect.height).map(|row| (row * grid.script.height / grid.screen.height) as i16);
        let depth = Arc::new(DepthMap::new(rect, depths, standing.collect()));
        let mut frame = Frame::new(vec![cel], layers.finish());
        frame.depth = Some(depth.clone());

        Slides::still(frame).explained(move |_| {
            let mut inspection = Inspection::default();
            inspection.annotations = annotations.clone();
            inspection.planes.push(rank_plane(&depth));
            inspection
        })
    }
}

/// Priorities do not fit in a byte, so the debugger gets each one's rank in the picture.
fn rank_plane(depth: &DepthMap) -> Plane {
    let mut used: Vec<i16> = depth.scenery.chunk_by(PartialEq::eq).map(|run| run[0]).collect();
    used.sort_unstable();
    used.dedup();
    let ranks = depth.scenery.iter().map(|value| used.partition_point(|other| other < value) as u8);
    Plane::new("priority rank", PlaneRole::Extra, Colours::Amounts, depth.rect, ranks.collect())
}

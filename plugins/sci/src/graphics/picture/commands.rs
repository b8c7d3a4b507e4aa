//! The stream of drawing commands in pictures before SCI32.

use retroplay_engine::{Error, ErrorKind, Point, Reader, Result};

use super::{bands::Bands, planes::Ink, stamp::Pen};
use crate::graphics::{
    cel::{Coding, StoredCel, read_size},
    colours::FLAT_BYTES,
    generation::Generation,
};

/// Any byte from here up ends a list of operands.
pub(super) const FIRST_COMMAND: u8 = 0xf0;

const VISUAL_ON: u8 = 0xf0;
const VISUAL_OFF: u8 = 0xf1;
const PRIORITY_ON: u8 = 0xf2;
const PRIORITY_OFF: u8 = 0xf3;
const SHORT_STAMPS: u8 = 0xf4;
const MEDIUM_LINES: u8 = 0xf5;
const LONG_LINES: u8 = 0xf6;
const SHORT_LINES: u8 = 0xf7;
const FILLS: u8 = 0xf8;
const SET_PEN: u8 = 0xf9;
const LONG_STAMPS: u8 = 0xfa;
const CONTROL_ON: u8 = 0xfb;
const CONTROL_OFF: u8 = 0xfc;
const MEDIUM_STAMPS: u8 = 0xfd;
const EXTENDED: u8 = 0xfe;
const END: u8 = 0xff;

/// The commands after [`EXTENDED`] in an EGA picture.
mod ega {
    pub(super) const SET_SLOTS: u8 = 0;
    pub(super) const SET_BANK: u8 = 1;
    pub(super) const MONO_BANK: u8 = 2;
    pub(super) const MONO_VISUAL_ON: u8 = 3;
    pub(super) const MONO_VISUAL_OFF: u8 = 4;
    pub(super) const DIRECT_VISUAL_ON: u8 = 5;
    pub(super) const DIRECT_VISUAL_OFF: u8 = 6;
    pub(super) const CEL: u8 = 7;
    pub(super) const LISTED_BANDS: u8 = 8;
}

/// The commands after [`EXTENDED`] in a VGA picture.
mod vga {
    pub(super) const SET_SLOTS: u8 = 0;
    pub(super) const CEL: u8 = 1;
    pub(super) const PALETTE: u8 = 2;
    pub(super) const EVEN_BANDS: u8 = 3;
    pub(super) const LISTED_BANDS: u8 = 4;
}

/// How Sierra's VGA pictures start: with a palette, whose index map counts up.
pub(super) const VGA_START: [u8; 4] = [EXTENDED, vga::PALETTE, 0, 1];
/// As a VGA colour, white turns the visual plane off.
const VGA_NO_COLOUR: u8 = 0xff;

const BANKS: usize = 4;
const BANK_SLOTS: usize = 40;
/// The pairs of EGA colours that every bank starts with.
const FIRST_BANK: [u8; BANK_SLOTS] = [
    0x00, 0x11, 0x22, 0x33, 0x44, 0x55, 0x66, 0x77, 0x88, 0x99, 0xaa, 0xbb, 0xcc, 0xdd, 0xee, 0x88,
    0x88, 0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x88, 0x88, 0xf9, 0xfa, 0xfb, 0xfc, 0xfd, 0xfe, 0xff,
    0x08, 0x91, 0x2a, 0x3b, 0x4c, 0x5d, 0x6e, 0x88,
];

/// One thing that a command asks for, with positions and colours worked out.
pub(super) enum Action<'a> {
    Visual(Option<Ink>),
    Priority(Option<u8>),
    Control(Option<u8>),
    Line(Point, Point),
    Fill(Point),
    Stamp(Point, Pen),
    Cel(Point, StoredCel),
    Palette(Reader<'a>),
    Bands(Bands),
}

/// How a command gives each position after its first.
#[derive(Clone, Copy)]
enum Reach {
    Short,
    Medium,
    Long,
}

/// Hands each action of the stream to `act`, and gives the reader just past the end.
pub(super) fn run<'a>(
    stream: Reader<'a>,
    generation: Generation,
    act: impl FnMut(Action<'a>) -> Result<()>,
) -> Result<Reader<'a>> {
    let pairs = [FIRST_BANK; BANKS];
    let mut parser = Parser { stream, generation, pairs, pen: Pen::default(), act };
    loop {
        let offset = parser.stream.offset();
        let unended = |_| Error::cut_short("the commands stop without an end mark").at(offset);
        match parser.stream.u8().map_err(unended)? {
            END => break,
            // SCI1.1 has no stamps, and some of its pictures end in junk that looks like them.
            SHORT_STAMPS | MEDIUM_STAMPS | LONG_STAMPS | SET_PEN
                if generation == Generation::Sci11 =>
            {
                break;
            }
            command @ FIRST_COMMAND.. => parser
                .command(command)
                .map_err(|error| error.at(offset).within(format_args!("command {command:#04x}")))?,
            other => return Err(Error::damaged(format!("{other:#04x} is no command")).at(offset)),
        }
    }
    Ok(parser.stream)
}

/// Reads a stream without drawing it.
pub(super) fn skim<'a>(stream: &Reader<'a>, generation: Generation) -> Result<Reader<'a>> {
    run(stream.clone(), generation, |_| Ok(()))
}

/// Whether the commands end just where the data does, or set out as editors' pictures do and make
/// sense for as far as they go.
pub(super) fn hold_together(stream: &Reader) -> bool {
    let sets_out_well = stream.rest().len() > BANK_SLOTS
        && matches!(
            stream.rest(),
            [EXTENDED, ega::SET_SLOTS | ega::SET_BANK, 0, ..] | [EXTENDED, vga::PALETTE, 0, 1, ..]
        );
    [Generation::Ega, Generation::Vga].into_iter().any(|generation| {
        match skim(stream, generation) {
            Ok(after) => sets_out_well || (after.rest().is_empty() && after.position() > 1),
            Err(error) => sets_out_well && error.kind() == ErrorKind::CutShort,
        }
    })
}

struct Parser<'a, Act> {
    stream: Reader<'a>,
    generation: Generation,
    /// EGA colours are slots in this table. Scripts choose a bank; we show the first.
    pairs: [[u8; BANK_SLOTS]; BANKS],
    pen: Pen,
    act: Act,
}

impl<'a, Act: FnMut(Action<'a>) -> Result<()>> Parser<'a, Act> {
    fn command(&mut self, command: u8) -> Result<()> {
        let action = match command {
            VISUAL_ON => Action::Visual(self.ink()?),
            VISUAL_OFF => Action::Visual(None),
            PRIORITY_ON => Action::Priority(Some(self.stream.u8()? & 0x0f)),
            PRIORITY_OFF => Action::Priority(None),
            CONTROL_ON => Action::Control(Some(self.stream.u8()? & 0x0f)),
            CONTROL_OFF => Action::Control(None),
            SHORT_LINES => return self.lines(Reach::Short),
            MEDIUM_LINES => return self.lines(Reach::Medium),
            LONG_LINES => return self.lines(Reach::Long),
            SHORT_STAMPS => return self.stamps(Reach::Short),
            MEDIUM_STAMPS => return self.stamps(Reach::Medium),
            LONG_STAMPS if self.has_operand() => return self.stamps(Reach::Long),
            LONG_STAMPS => return Ok(()),
            FILLS => return self.fills(),
            SET_PEN => return self.stream.u8().map(|style| self.pen.style = style),
            _ if self.generation == Generation::Ega => return self.extended_ega(),
            _ => return self.extended_vga(),
        };
        (self.act)(action)
    }

    fn extended_ega(&mut self) -> Result<()> {
        match self.stream.u8()? {
            ega::SET_SLOTS => {
                while self.has_operand() {
                    let [slot, pair] = self.stream.array()?;
                    if let Some(slot) = self.pairs.as_flattened_mut().get_mut(usize::from(slot)) {
                        *slot = pair;
                    }
                }
                Ok(())
            }
            ega::SET_BANK => {
                let bank = self.stream.u8()?;
                let missing = || Error::damaged(format!("there is no colour bank {bank}"));
                *self.pairs.get_mut(usize::from(bank)).ok_or_else(missing)? =
                    self.stream.array()?;
                Ok(())
            }
            ega::MONO_BANK => self.stream.skip(1 + BANK_SLOTS),
            ega::MONO_VISUAL_ON | ega::DIRECT_VISUAL_ON => self.stream.skip(1),
            ega::MONO_VISUAL_OFF | ega::DIRECT_VISUAL_OFF => Ok(()),
            ega::CEL => self.cel(Coding::Ega),
            ega::LISTED_BANDS => self.listed_bands(),
            other => Err(Error::damaged(format!("EGA pictures have no sub-command {other}"))),
        }
    }

    fn extended_vga(&mut self) -> Result<()> {
        match self.stream.u8()? {
            vga::SET_SLOTS => {
                while self.has_operand() {
                    self.stream.skip(1)?;
                }
                Ok(())
            }
            vga::CEL => self.cel(Coding::OneStream),
            vga::PALETTE => (self.act)(Action::Palette(self.stream.take(FLAT_BYTES)?)),
            vga::EVEN_BANDS => {
                let (top, bottom) = (self.stream.u16()?, self.stream.u16()?);
                (self.act)(Action::Bands(Bands::Even { top, bottom }))
            }
            vga::LISTED_BANDS => self.listed_bands(),
            other => Err(Error::damaged(format!("VGA pictures have no sub-command {other}"))),
        }
    }

    fn ink(&mut self) -> Result<Option<Ink>> {
        let colour = self.stream.u8()?;
        if self.generation != Generation::Ega {
            return Ok((colour != VGA_NO_COLOUR).then_some([colour; 2]));
        }
        let pair = self.pairs.as_flattened().get(usize::from(colour)).copied().unwrap_or(0);
        Ok(Some([pair & 0x0f, pair >> 4]))
    }

    fn lines(&mut self, reach: Reach) -> Result<()> {
        let mut from = self.point()?;
        while self.has_operand() {
            let to = self.step(from, reach)?;
            (self.act)(Action::Line(from, to))?;
            from = to;
        }
        Ok(())
    }

    fn fills(&mut self) -> Result<()> {
        while self.has_operand() {
            let start = self.point()?;
            (self.act)(Action::Fill(start))?;
        }
        Ok(())
    }

    fn stamps(&mut self, reach: Reach) -> Result<()> {
        let mut centre = self.stamp(Point::default(), Reach::Long)?;
        while self.has_operand() {
            centre = self.stamp(centre, reach)?;
        }
        Ok(())
    }

    fn stamp(&mut self, last: Point, reach: Reach) -> Result<Point> {
        if self.pen.is_textured() {
            self.pen.texture = self.stream.u8()? >> 1;
        }
        let centre = self.step(last, reach)?;
        (self.act)(Action::Stamp(centre, self.pen))?;
        Ok(centre)
    }

    fn cel(&mut self, coding: Coding) -> Result<()> {
        let corner = self.point()?;
        let length = self.stream.u16()?;
        let mut header = self.stream.clone();
        let size = read_size(&mut header)?;
        let [_, _, key, _] = header.array()?;
        (self.act)(Action::Cel(corner, StoredCel::new(size, key, coding, &header)?))?;
        self.stream.skip(length.into())
    }

    fn listed_bands(&mut self) -> Result<()> {
        (self.act)(Action::Bands(Bands::Listed(self.stream.array()?.map(u16::from))))
    }

    fn has_operand(&self) -> bool {
        self.stream.rest().first().is_some_and(|&byte| byte < FIRST_COMMAND)
    }

    fn point(&mut self) -> Result<Point> {
        let [high, x, y] = self.stream.array()?.map(i32::from);
        Ok(Point::new((high >> 4) * 256 + x, (high & 0x0f) * 256 + y))
    }

    fn step(&mut self, from: Point, reach: Reach) -> Result<Point> {
        let signed = |size: u8, sign: u8| if sign == 0 { size.into() } else { -i32::from(size) };
        let (dx, dy) = match reach {
            Reach::Short => {
                let both = self.stream.u8()?;
                (signed(both >> 4 & 7, both & 0x80), signed(both & 7, both & 0x08))
            }
            Reach::Medium => {
                let (y, x) = (self.stream.u8()?, self.stream.i8()?);
                (x.into(), signed(y & 0x7f, y & 0x80))
            }
            Reach::Long => return self.point(),
        };
        Ok(Point::new(from.x.saturating_add(dx), from.y.saturating_add(dy)))
    }
}

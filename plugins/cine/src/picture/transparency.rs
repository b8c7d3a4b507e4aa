//! Which index of a sprite is not drawn. No image says so itself.

use std::ops::Range;

use retroplay_engine::Facts;

use super::font;
use crate::game::Game;

/// The sprites of Future Wars whose transparent index is not 0.
const FUTURE_WARS: [(u8, &str); 14] = [
    (1, "L405 L4603"),
    (3, "L311"),
    (4, "L1302 L1303 L1304 L1504 L1604 L1605 L1701 L1702 L2101 L2102 LA03"),
    (5, "L1210 L3601 L3602 L3603 L3607"),
    (
        6,
        "FUTUR FUTUR2 GARDE2 L1801 L2601 L2602 L2603 L2604 L2610 L2611 L2612 L2614 L2703 \
         SEIGNEUR VOYAGEUR",
    ),
    (7, "GARDE1 L2201 L2202 L2402 L2407 L2408 L3001 L3002"),
    (
        8,
        "L902 L908 L909 L1501 L1503 L1505 L1506 L1904 L2002 L2003 L2605 L2606 L2607 L2613 L2902 \
         L2903 L3701 L3702 L3703",
    ),
    (9, "FIN L2305 L2306"),
    (10, "L3101 L3102 L3103"),
    (11, "FIN01 FIN02 FIN03 L1601 L1602 L1603 LA01 MOINE PAYSAN3"),
    (
        12,
        "CRUGHON1 ET L515 L801 L802 L803 L807 L808 L1201 L1202 L1203 L1211 L1214 L1215 L1216 \
         L1217 L1218 L1219 L1220 L3416 L4203 L4301 L4302 L4303",
    ),
    (
        13,
        "L901 L903 L904 L905 L906 L907 L2701 L2702 L2801 L2802 L2803 L2804 L2807 L4001 L4002 \
         L4801 L4802 PERE0",
    ),
    (14, "L009 L010 L2203 L4601"),
    (15, "ALPHA L1401 L1402 L3203 L3204 L4103 L4106 TITRE2"),
];

/// The height of the title in the demo, where it has another transparent index.
const DEMO_TITLE_ROWS: u16 = 37;

/// A rule that gives each frame's transparent index.
#[derive(Clone, Copy)]
pub(super) enum Transparency {
    /// That index, for that reason.
    Fixed(u8, &'static str),
    /// That index from the first frame number up to the second, and 0 elsewhere.
    InFrames(u8, u32, u32),
    /// Operation Stealth takes it from the object that shows the sprite, which only a running
    /// script knows. A corner is nearly always outside the figure.
    TopLeft,
}

impl Transparency {
    pub(super) const MASK: Self = Self::Fixed(0, "the clear bits of a mask");

    pub(super) fn of_animation(game: &Game, stem: &str, height: u16) -> Self {
        if game.is_stealth() {
            return Self::TopLeft;
        }
        let stem = stem.to_ascii_uppercase();
        let listed = FUTURE_WARS.iter().find(|(_, stems)| stems.split(' ').any(|it| it == stem));
        let on_68000 =
            || !game.is_future_wars_for_dos() && game.named(font::FILE_NAME).next().is_some();
        let in_frames = |index, Range { start, end }| Self::InFrames(index, start, end);
        match (stem.as_str(), listed) {
            ("L2202", Some(&(index, _))) => in_frames(index, 2..u32::MAX),
            ("L4601", Some(&(index, _))) => in_frames(index, 0..1),
            ("ALPHA", _) if on_68000() => Self::Fixed(0, "ALPHA on the Amiga and the Atari ST"),
            ("TITRE", _) if height == DEMO_TITLE_ROWS => Self::Fixed(15, "the title of the demo"),
            (_, Some(&(index, _))) => Self::Fixed(index, "the Future Wars table of names"),
            (_, None) => Self::Fixed(0, "the Future Wars default"),
        }
    }

    pub(super) fn index(self, frame: u32, pixels: &[u8]) -> Option<u8> {
        match self {
            Self::Fixed(index, _) => Some(index),
            Self::InFrames(index, start, end) if (start..end).contains(&frame) => Some(index),
            Self::InFrames(..) => Some(0),
            Self::TopLeft => pixels.first().copied(),
        }
    }

    pub(super) fn describe(self, facts: &mut Facts) {
        let rule = match self {
            Self::Fixed(index, rule) => {
                facts.set("transparent_index", index);
                rule.to_owned()
            }
            Self::InFrames(index, start, end) => {
                facts.set("transparent_index", index);
                let others = match start {
                    0 => format!("from frame {end} on"),
                    _ => format!("before frame {start}"),
                };
                format!("the Future Wars table of names, but 0 {others}")
            }
            Self::TopLeft => "the top-left pixel of each frame".to_owned(),
        };
        facts.set("transparency_rule", rule);
    }
}

//! The words on screen: keys, and what they do.

use retroplay_c93::encoder::{HEIGHT, WIDTH};
use retroplay_engine::Rgb;

use super::{BAR_FRAMES, VIEW_HEIGHT};

/// Rows of glyphs, each under a line of their names. `<` and `>` are arrows.
const FONT: &str = include_str!("font.txt");
const SPACE_WIDTH: usize = 4;
const TAGLINE: &str = "plays the media of DOS-era games";

/// The keys, and what they do. They are shown in pairs.
const HINTS: [(&[&str], &str); 8] = [
    (&["Space"], "pause"),
    (&["f"], "fullscreen"),
    (&[",", "."], "step a frame"),
    (&["d"], "debug views"),
    (&["<", ">"], "seek"),
    (&["Tab"], "browse"),
    (&["?"], "all keys"),
    (&["q"], "quit"),
];
const PAIR_FRAMES: usize = 2 * BAR_FRAMES;
const PAIR_GAP: usize = 28;

const KEY_HEIGHT: usize = 14;
const KEY_GAP: usize = 3;
const PANEL: Rgb = [8, 8, 24];
const RULE: Rgb = [72, 64, 128];
const WORDS: Rgb = [255, 208, 112];
const PALE: Rgb = [224, 228, 240];
const KEY_SIDE: Rgb = [112, 116, 152];

/// Adds the strip below the view. Each pair of hints rises into it in turn.
pub(super) fn add_strip(picture: &mut Vec<Rgb>, frame: usize) {
    picture.resize(WIDTH * HEIGHT, PANEL);
    fill(picture, (0, VIEW_HEIGHT), (WIDTH, 1), RULE);
    let pair = &HINTS[frame / PAIR_FRAMES * 2..][..2];
    let width = |(keys, action): &(&[&str], &str)| keys_width(keys) + KEY_GAP + text_width(action);
    let mut x = (WIDTH - PAIR_GAP - pair.iter().map(width).sum::<usize>()) / 2;
    let below = if frame < PAIR_FRAMES { 0 } else { 12 >> (frame % PAIR_FRAMES).min(4) };
    for hint in pair {
        draw_hint(picture, x + keys_width(hint.0), VIEW_HEIGHT + 5 + below, hint);
        x += width(hint) + PAIR_GAP;
    }
}

/// Draws the tagline and then, a pair to a beat, all the hints.
pub(super) fn draw_table(picture: &mut [Rgb], frame: usize) {
    let Some(frame) = frame.checked_sub(BAR_FRAMES) else { return };
    let (x, typed) = ((WIDTH - text_width(TAGLINE)) / 2, &TAGLINE[..TAGLINE.len().min(3 * frame)]);
    draw_text(picture, x + 1, 78, typed, PANEL);
    draw_text(picture, x, 77, typed, PALE);
    for (number, hint) in HINTS.iter().enumerate().take(2 * (frame / (BAR_FRAMES / 4))) {
        draw_hint(picture, [76, 212][number % 2], 121 + 17 * (number / 2), hint);
    }
}

/// The keys end at `x`, and the words follow.
fn draw_hint(picture: &mut [Rgb], x: usize, y: usize, (keys, action): &(&[&str], &str)) {
    let mut left = x - keys_width(keys);
    for key in *keys {
        let width = key_width(key);
        fill(picture, (left, y + 1), (width, KEY_HEIGHT - 2), KEY_SIDE);
        fill(picture, (left + 1, y), (width - 2, KEY_HEIGHT), KEY_SIDE);
        fill(picture, (left + 1, y), (width - 2, KEY_HEIGHT - 2), PALE);
        draw_text(picture, left + (width - text_width(key)).div_ceil(2), y + 2, key, PANEL);
        left += width + KEY_GAP;
    }
    draw_text(picture, x + KEY_GAP, y + 2, action, WORDS);
}

fn key_width(key: &str) -> usize {
    (text_width(key) + 8).max(16)
}

fn keys_width(keys: &[&str]) -> usize {
    keys.iter().map(|key| key_width(key) + KEY_GAP).sum()
}

/// The rows of a glyph. One that the font lacks has none, and is a space.
fn glyph(name: char) -> Vec<&'static str> {
    let from_sheet = |sheet: &'static str| {
        let mut lines = sheet.lines();
        let column = lines.next()?.split_whitespace().position(|label| label.starts_with(name))?;
        lines.map(|line| line.split(' ').nth(column)).collect()
    };
    FONT.split("\n\n").find_map(from_sheet).unwrap_or_default()
}

fn advance(name: char) -> usize {
    glyph(name).first().map_or(SPACE_WIDTH, |row| row.len() + 1)
}

fn text_width(text: &str) -> usize {
    text.chars().map(advance).sum()
}

fn draw_text(picture: &mut [Rgb], mut x: usize, y: usize, text: &str, colour: Rgb) {
    for name in text.chars() {
        for (dy, row) in glyph(name).into_iter().enumerate() {
            for (dx, _) in row.match_indices('#') {
                fill(picture, (x + dx, y + dy), (1, 1), colour);
            }
        }
        x += advance(name);
    }
}

fn fill(picture: &mut [Rgb], (x, y): (usize, usize), (width, height): (usize, usize), colour: Rgb) {
    for row in picture.chunks_mut(WIDTH).skip(y).take(height) {
        row[x..x + width].fill(colour);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_font_has_every_letter_that_is_shown() {
        let hints: String = HINTS.iter().map(|(keys, action)| keys.concat() + action).collect();
        for name in (hints + TAGLINE).chars().filter(|&name| name != ' ') {
            assert_eq!(glyph(name).len(), 9, "{name}");
        }
    }
}

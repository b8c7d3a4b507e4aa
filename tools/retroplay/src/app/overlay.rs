//! What is drawn over the picture: the status line, the seek bar, facts, help and errors.

use std::{
    collections::HashMap,
    time::{Duration, Instant},
};

use retroplay_engine::{
    Facts, Point, Rect, Size,
    show::{
        Time,
        config::{Action, Key, default_keys},
        player::{Player, Transport},
    },
};

use crate::{
    describe,
    paint::{BLACK, Canvas, Colour, DIM, Font, ORANGE, RULE, TEXT, WHITE, YELLOW, inset, wrap},
};

const STATUS_STAYS: Duration = Duration::from_millis(1200);
/// A message stays this much longer for each of its characters.
const READING_PACE: Duration = Duration::from_millis(25);
/// How much of the picture a panel darkens, in 256ths.
const SHADE: u32 = 205;

#[derive(Default)]
pub(super) struct Overlay {
    /// The words after the position, and when the status line goes.
    status: Option<(String, Instant)>,
    /// What has been typed after `g`.
    pub(super) prompt: Option<String>,
    /// What is wrong with the saved config.
    pub(super) error: Option<String>,
    pub(super) facts: bool,
    pub(super) help: bool,
}

/// The part of a window that the status line and the seek bar take.
pub(super) fn status_area(window: Size) -> Rect {
    let (all, font) = (Rect::from(window), Font::for_window(window));
    // Even in a tiny window it stays in the lower half.
    Rect::between(
        0,
        (all.bottom() - font.line() * 5 / 2).max(all.bottom() / 2),
        all.right(),
        all.bottom(),
    )
}

pub(super) fn seek_bar(window: Size) -> Rect {
    let (area, font) = (status_area(window), Font::for_window(window));
    let top = area.y + font.line() * 13 / 8;
    Rect::between(font.column(), top, area.right() - font.column(), top + font.line() * 3 / 8)
}

impl Overlay {
    /// Brings up the status line for a moment.
    pub(super) fn flash(&mut self, message: String) {
        let until = Instant::now() + STATUS_STAYS + READING_PACE * message.len().min(160) as u32;
        self.status = Some((message, until));
    }

    pub(super) fn expires(&self) -> Option<Instant> {
        self.status.as_ref().map(|(_, until)| *until)
    }

    /// Takes down what has had its time, and gives whether anything had.
    pub(super) fn expire(&mut self, now: Instant) -> bool {
        self.status.take_if(|(_, until)| *until <= now).is_some()
    }

    pub(super) fn is_up(&self) -> bool {
        self.status.is_some()
            || self.prompt.is_some()
            || self.error.is_some()
            || self.facts
            || self.help
    }

    /// The debugger's `timeline`, if it is on, stands in for the position and the seek bar.
    pub(super) fn draw(
        &self,
        canvas: &mut Canvas<'_>,
        player: &Player,
        keys: &HashMap<Key, Action>,
        timeline: Option<Rect>,
    ) {
        let (all, font) = (canvas.area, Font::for_window(canvas.area.size()));
        let prompt =
            self.prompt.as_ref().map(|typed| format!("go to (120, 1.5s or 1:20): {typed}_"));
        let message = prompt.as_ref().or(self.status.as_ref().map(|(message, _)| message));
        let mut floor =
            timeline.map_or(status_area(all.size()).y, |strip| strip.y - font.line() * 3 / 2);
        if message.is_some() && timeline.is_none() {
            draw_status(canvas, font, player.transport());
        }
        // Messages stack upwards, and stay out of the top of the picture.
        let canvas_below =
            &mut canvas.clipped(Rect::between(0, all.bottom() / 2, all.right(), all.bottom()));
        let columns = font.columns_in(all.width).saturating_sub(2);
        for (text, colour) in [(message, YELLOW), (self.error.as_ref(), ORANGE)] {
            let lines = wrap(text.map_or("", String::as_str), columns);
            floor -= lines.len() as i32 * font.line();
            draw_lines(
                canvas_below,
                font,
                Rect::between(0, floor, all.right(), floor + lines.len() as i32 * font.line()),
                colour,
                &lines,
            );
        }
        if self.facts {
            let lines = describe::lines(&facts(player));
            let width =
                lines.iter().map(|line| font.width_of(line)).max().unwrap_or(0) + 2 * font.column();
            let area = Rect::between(0, 0, width, (lines.len() as i32 * font.line()).min(floor));
            draw_lines(canvas, font, area, TEXT, &lines);
        }
        if self.help {
            draw_help(canvas, font, keys);
        }
    }
}

fn draw_lines(canvas: &mut Canvas<'_>, font: Font, area: Rect, colour: Colour, lines: &[String]) {
    let canvas = &mut canvas.clipped(area);
    canvas.tint(area, BLACK, SHADE);
    for (row, line) in (0..).zip(lines) {
        canvas.text(
            font,
            Point::new(area.x + font.column(), area.y + row * font.line()),
            colour,
            line,
        );
    }
}

fn draw_status(canvas: &mut Canvas<'_>, font: Font, transport: &Transport) {
    let (area, bar) = (status_area(canvas.area.size()), seek_bar(canvas.area.size()));
    let (scene, cursor, route) = (transport.scene(), transport.cursor(), transport.route());
    let mut words = vec![
        format!("frame {} / {}", transport.frame(), scene.frames - 1),
        format!("{} / {}", cursor.time, scene.length),
    ];
    let items = route.playlist.items().len();
    words.extend((items > 1).then(|| format!("item {} / {items}", cursor.item + 1)));
    words.extend(
        ((transport.speed() - 1.0).abs() > 0.001)
            .then(|| format!("speed {:.2}x", transport.speed())),
    );
    words.extend(transport.is_paused().then(|| "paused".into()));
    let canvas = &mut canvas.clipped(area);
    canvas.tint(area, BLACK, SHADE);
    canvas.text(font, Point::new(bar.x, area.y + font.line() / 3), TEXT, &words.join("   "));

    let x_of = |time: Time| {
        bar.x + ((time.seconds() / scene.length.seconds()).min(1.0) * f64::from(bar.width)) as i32
    };
    canvas.fill(bar, RULE);
    canvas.fill(Rect::between(bar.x, bar.y, x_of(cursor.time), bar.bottom()), DIM);
    let stretch = route.stretch.filter(|(start, _)| start.item == cursor.item);
    let points = stretch.into_iter().flat_map(|(start, end)| [start.time, end.max(start.time)]);
    for (time, colour) in points.map(|time| (time, ORANGE)).chain([(cursor.time, WHITE)]) {
        canvas.fill(inset(Rect { x: x_of(time), width: 0, ..bar }, -2 * font.stroke()), colour);
    }
}

fn facts(player: &Player) -> Facts {
    let (stats, transport) = (player.stats(), player.transport());
    let offset =
        stats.sound_lag.map_or("no sound playing".into(), |lag| format!("{:+.0} ms", lag * 1000.0));
    let mut facts = Facts::new()
        .with("position", format!("frame {} at {}", transport.frame(), transport.cursor().time))
        .with("A/V offset", offset)
        .with("frames_shown", stats.frames_shown)
        .with("frames_dropped", stats.frames_dropped)
        .with("audio_underruns", stats.audio_underruns);
    let scene = transport.scene();
    let own = match &scene.layers[..] {
        [layer] => describe::file_facts(layer.opened()),
        layers => Facts::new()
            .with("scene", scene.name.as_str())
            .with("screen", scene.screen.to_string())
            .with("frames", scene.frames)
            .with("fps", scene.rate.per_second())
            .with(
                "layers",
                layers.iter().map(|layer| layer.name().into()).collect::<Vec<String>>(),
            ),
    };
    describe::add_new(&mut facts, &own);
    facts
}

/// Every action that has a key, in two columns.
fn draw_help(canvas: &mut Canvas<'_>, font: Font, keys: &HashMap<Key, Action>) {
    let rows =
        Action::ALL.iter().filter(|&&action| action != Action::Nothing).filter_map(|action| {
            let mut own: Vec<&Key> =
                keys.iter().filter(|(_, bound)| *bound == action).map(|(key, _)| key).collect();
            own.sort_by_key(|key| {
                (default_keys().position(|(known, _)| known == **key), key.name())
            });
            let names: Vec<&str> = own.iter().map(|key| key.name()).collect();
            (!names.is_empty()).then(|| (names.join(" "), action.help()))
        });
    let rows: Vec<(String, &str)> = rows.collect();
    let (all, half) = (canvas.area, rows.len().div_ceil(2).max(1));
    let (key_width, column_width) = (13 * font.column(), 40 * font.column());
    let left = (all.right() / 2 - column_width).max(font.column());
    let top = (all.bottom() - half as i32 * font.line()).max(0) / 2;
    canvas.tint(all, BLACK, SHADE);
    for (number, (names, help)) in rows.iter().enumerate() {
        let at = Point::new(
            left + (number / half) as i32 * column_width,
            top + (number % half) as i32 * font.line(),
        );
        let end = canvas.text(font, at, YELLOW, names);
        canvas.text(
            font,
            Point::new((at.x + key_width).max(end.x + font.column()), at.y),
            TEXT,
            help,
        );
    }
}

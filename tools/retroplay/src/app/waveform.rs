//! What a sound shows when it plays alone: its name, its time and its waveform.

use std::{
    sync::{Arc, Mutex, PoisonError, Weak},
    thread,
    time::{Duration, Instant},
};

use retroplay_engine::{
    Point, Rect, Sound,
    show::{Time, player::Waker, scene::Scene},
};

use crate::paint::{BACKDROP, Canvas, DIM, Font, ORANGE, RULE, SKY, TEXT, WHITE, wrap};

/// The slices that a sound is measured in.
const SLICES: u64 = 1024;
const WAKE_EVERY: Duration = Duration::from_millis(100);

/// The lowest and the highest value of each slice so far.
type Peaks = Mutex<Vec<(i16, i16)>>;

pub(super) struct Waveform {
    scene: Arc<Scene>,
    sound: Option<Arc<dyn Sound>>,
    peaks: Arc<Peaks>,
    slices_drawn: usize,
}

impl Waveform {
    /// Starts measuring the scene's first sound in the background.
    pub(super) fn spawn(scene: &Arc<Scene>, wake: Waker) -> Self {
        let (sound, peaks) =
            (scene.layers.iter().find_map(|layer| layer.sound()).cloned(), Arc::default());
        if let Some(sound) = sound.clone() {
            let peaks = Arc::downgrade(&peaks);
            thread::spawn(move || {
                measure(&*sound, &peaks, &wake);
                wake();
            });
        }
        Self { scene: scene.clone(), sound, peaks, slices_drawn: 0 }
    }

    pub(super) fn is_of(&self, scene: &Arc<Scene>) -> bool {
        Arc::ptr_eq(&self.scene, scene)
    }

    /// Whether more has been measured since the last call.
    pub(super) fn has_grown(&mut self) -> bool {
        let slices = self.peaks.lock().unwrap_or_else(PoisonError::into_inner).len();
        std::mem::replace(&mut self.slices_drawn, slices) != slices
    }

    pub(super) fn draw(&self, canvas: &mut Canvas<'_>, time: Time) {
        let (all, font) = (canvas.area, Font::for_window(canvas.area.size()));
        canvas.fill(all, BACKDROP);
        let Some(sound) = &self.sound else { return };
        let (info, margin) = (sound.info(), 4 * font.column());
        let area = Rect::between(
            margin,
            all.bottom() * 3 / 10,
            all.right() - margin,
            all.bottom() * 7 / 10,
        );
        let line = |row: i32| Point::new(area.x, area.y + row * font.line());
        canvas.text(font, line(-3), TEXT, &self.scene.name);
        let channels =
            if info.channels == 1 { "mono".into() } else { format!("{} channels", info.channels) };
        canvas.text(
            font,
            line(-2),
            DIM,
            &format!("{time} / {}   {} Hz {channels}", self.scene.length, info.rate),
        );
        for (row, words) in
            (1..).zip(wrap(&sound.caveat().unwrap_or_default(), font.columns_in(area.width)))
        {
            canvas.text(
                font,
                Point::new(area.x, area.bottom() + row * font.line()),
                ORANGE,
                &words,
            );
        }

        let peaks = self.peaks.lock().unwrap_or_else(PoisonError::into_inner);
        let loudest = peaks
            .iter()
            .map(|&(low, high)| i32::from(high).max(-i32::from(low)))
            .max()
            .unwrap_or(0)
            .max(2048);
        let (axis, width) = (area.y + area.height as i32 / 2, area.width as usize);
        let y_of = |value: i16| {
            axis - (i64::from(value) * i64::from(area.height) / 2 / i64::from(loudest)) as i32
        };
        let played =
            (time.seconds() / info.seconds().max(1e-9) * width as f64).min(width as f64) as usize;
        canvas.fill(Rect { y: axis, height: 1, ..area }, RULE);
        for column in 0..width {
            let first = column * SLICES as usize / width;
            let own = peaks
                .iter()
                .take(((column + 1) * SLICES as usize / width).max(first + 1))
                .skip(first);
            let Some((low, high)) = own.copied().reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))) else {
                break;
            };
            let x = area.x + column as i32;
            canvas.fill(
                Rect::between(x, y_of(high), x + 1, y_of(low) + 1),
                if column < played { SKY } else { DIM },
            );
        }
        canvas.fill(Rect { x: area.x + played as i32, width: font.stroke() as u32, ..area }, WHITE);
    }
}

/// Measures until the sound ends or fails, or nobody is looking any more.
fn measure(sound: &dyn Sound, peaks: &Weak<Peaks>, wake: &Waker) -> Option<()> {
    let (info, mut stream) = (sound.info(), sound.stream(0).ok()?);
    let (channels, mut piece, mut woken) = (usize::from(info.channels), Vec::new(), Instant::now());
    for slice in 0..SLICES {
        let mut left = ((slice + 1) * info.samples / SLICES - slice * info.samples / SLICES)
            as usize
            * channels;
        let mut peak = (0, 0);
        while left > 0 {
            piece.resize(left.min(4096 * channels), 0);
            let count = stream.read(&mut piece).ok().filter(|&count| count > 0)?;
            peak = piece[..count]
                .iter()
                .fold(peak, |(low, high), &value| (value.min(low), value.max(high)));
            left -= count;
        }
        peaks.upgrade()?.lock().unwrap_or_else(PoisonError::into_inner).push(peak);
        if woken.elapsed() > WAKE_EVERY {
            woken = Instant::now();
            wake();
        }
    }
    Some(())
}

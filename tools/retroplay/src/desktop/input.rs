//! SDL's events, as the few things that the player cares about.

use std::path::PathBuf;

use retroplay_engine::{Point, show::config::Key};
use sdl2::{
    event::{Event, WindowEvent},
    keyboard::{Keycode, Mod, Scancode},
    mouse::{MouseButton, MouseWheelDirection},
};

pub(crate) enum Input {
    Quit,
    /// The window has been uncovered or resized.
    Redraw,
    /// A key that types nothing, or one with Ctrl or Alt.
    Pressed {
        key: Key,
        held: bool,
    },
    /// A character. `latin` is what its key types on a US layout, if it is no Latin one itself.
    Typed {
        text: String,
        latin: Option<char>,
        held: bool,
    },
    Moved(Point),
    /// The pointer has left the window.
    Left,
    Down {
        at: Point,
        double: bool,
    },
    Up,
    Wheel(i32),
    /// The files that were dropped together.
    Dropped(Vec<PathBuf>),
}

/// What must be remembered from one event to the next.
#[derive(Default)]
pub(super) struct Translator {
    /// The key last pressed, whether it is repeating, and its modifiers.
    last: Option<(Option<Scancode>, bool, Mod)>,
    dropped: Vec<PathBuf>,
}

impl Translator {
    /// `density` is pixels to each of the window's units, which is above 1 on some displays.
    pub(super) fn translate(&mut self, event: Event, density: f64) -> Option<Input> {
        let point = |x: i32, y: i32| {
            Point::new((f64::from(x) * density) as i32, (f64::from(y) * density) as i32)
        };
        Some(match event {
            Event::Quit { .. } => Input::Quit,
            Event::Window {
                win_event: WindowEvent::Exposed | WindowEvent::SizeChanged(..),
                ..
            }
            | Event::RenderTargetsReset { .. }
            | Event::RenderDeviceReset { .. } => Input::Redraw,
            Event::Window { win_event: WindowEvent::Leave, .. } => Input::Left,
            Event::KeyDown { keycode, scancode, keymod, repeat, .. } => {
                self.last = Some((scancode, repeat, keymod));
                Input::Pressed { key: key_of(keycode?, keymod)?, held: repeat }
            }
            Event::TextInput { text, .. } => {
                let (scancode, held, modifiers) = self.last.unwrap_or((None, false, Mod::NOMOD));
                if is_chord(modifiers) {
                    return None;
                }
                let latin = scancode
                    .filter(|_| !text.is_ascii())
                    .and_then(|code| code.name().parse::<char>().ok());
                let is_upper = text.chars().any(char::is_uppercase);
                let latin =
                    latin.map(|letter| if is_upper { letter } else { letter.to_ascii_lowercase() });
                Input::Typed { text, latin, held }
            }
            Event::MouseMotion { x, y, .. } => Input::Moved(point(x, y)),
            Event::MouseButtonDown { mouse_btn: MouseButton::Left, x, y, clicks, .. } => {
                Input::Down { at: point(x, y), double: clicks.is_multiple_of(2) }
            }
            Event::MouseButtonUp { mouse_btn: MouseButton::Left, .. } => Input::Up,
            Event::MouseWheel { y, direction: MouseWheelDirection::Flipped, .. } => {
                Input::Wheel(-y)
            }
            Event::MouseWheel { y, .. } => Input::Wheel(y),
            Event::DropFile { filename, .. } => {
                self.dropped.push(filename.into());
                return None;
            }
            Event::DropComplete { .. } if !self.dropped.is_empty() => {
                Input::Dropped(std::mem::take(&mut self.dropped))
            }
            _ => return None,
        })
    }
}

/// Whether Ctrl or Alt is held. The right Alt is AltGr on many layouts, and types.
fn is_chord(modifiers: Mod) -> bool {
    modifiers.intersects(Mod::LCTRLMOD | Mod::RCTRLMOD | Mod::LALTMOD)
        && !modifiers.contains(Mod::RALTMOD)
}

/// The key that a press stands for, unless it types a character, which comes as text.
fn key_of(keycode: Keycode, modifiers: Mod) -> Option<Key> {
    let name =
        if keycode == Keycode::KP_ENTER { "Enter".into() } else { keycode.name().to_lowercase() };
    if name.chars().count() == 1 && !is_chord(modifiers) {
        return None;
    }
    let prefixes = [
        (Mod::LCTRLMOD | Mod::RCTRLMOD, "Ctrl+"),
        (Mod::LALTMOD | Mod::RALTMOD, "Alt+"),
        (Mod::LSHIFTMOD | Mod::RSHIFTMOD, "Shift+"),
    ];
    let held =
        prefixes.iter().filter(|(keys, _)| modifiers.intersects(*keys)).map(|(_, prefix)| *prefix);
    held.chain([name.as_str()]).collect::<String>().parse().ok()
}

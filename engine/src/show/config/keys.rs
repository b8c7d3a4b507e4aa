//! Keys, and the actions that they stand for.

use std::{fmt, str::FromStr};

use serde::Deserialize;

use crate::text::closest;

macro_rules! actions {
    ($($action:ident: $help:literal [$($key:literal),*],)+) => {
        /// Something that a key can do.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
        pub enum Action {
            $(#[doc = $help] $action,)+
        }

        impl Action {
            /// Every action, in the order that help lists them.
            pub const ALL: &[Self] = &[$(Self::$action),+];

            /// What it does, in a few words.
            pub fn help(self) -> &'static str {
                match self {
                    $(Self::$action => $help,)+
                }
            }
        }

        const DEFAULT_KEYS: &[(&str, Action)] = &[$($(($key, Action::$action),)*)+];
    };
}

actions! {
    Pause: "pause" ["Space", "p"],
    NextFrame: "one frame forward" ["."],
    PreviousFrame: "one frame back" [","],
    Forward: "5 s forward" ["Right"],
    Back: "5 s back" ["Left"],
    FarForward: "60 s forward" ["Up"],
    FarBack: "60 s back" ["Down"],
    FirstFrame: "first frame" ["Home"],
    LastFrame: "last frame" ["End"],
    GoTo: "go to a frame or time" ["g"],
    NextItem: "next item" [">", "Enter"],
    PreviousItem: "previous item" ["<"],
    Slower: "slower" ["["],
    Faster: "faster" ["]"],
    NormalSpeed: "normal speed" ["Backspace"],
    AbLoop: "A-B loop" ["l"],
    LoopItem: "loop the item" ["L"],
    VolumeDown: "quieter" ["9"],
    VolumeUp: "louder" ["0"],
    Mute: "mute" ["m"],
    Fullscreen: "fullscreen" ["f", "Alt+Enter"],
    Escape: "leave fullscreen, or quit" ["Esc"],
    Quit: "quit" ["q"],
    Screenshot: "screenshot" ["s"],
    Facts: "facts and timing" ["i"],
    Help: "these keys" ["?"],
    Browse: "browse" ["Tab"],
    NextView: "next debugging view" ["d"],
    PreviousView: "previous view" ["D"],
    NextMark: "next mark" ["n"],
    PreviousMark: "previous mark" ["N"],
    ResetZoom: "reset zoom" ["z"],
    NextLayer: "choose a layer" ["y"],
    HideLayer: "hide the layer" ["h"],
    SoloLayer: "show it alone" ["o"],
    NudgeLeft: "nudge it left" ["Shift+Left"],
    NudgeRight: "nudge it right" ["Shift+Right"],
    NudgeUp: "nudge it up" ["Shift+Up"],
    NudgeDown: "nudge it down" ["Shift+Down"],
    Grow: "enlarge it" ["+", "="],
    Shrink: "shrink it" ["-"],
    Nothing: "nothing" [],
}

/// The keys that type no character.
const NAMED_KEYS: &[&str] = &[
    "Space",
    "Enter",
    "Esc",
    "Tab",
    "Backspace",
    "Insert",
    "Delete",
    "Home",
    "End",
    "PageUp",
    "PageDown",
    "Left",
    "Right",
    "Up",
    "Down",
    "F1",
    "F2",
    "F3",
    "F4",
    "F5",
    "F6",
    "F7",
    "F8",
    "F9",
    "F10",
    "F11",
    "F12",
];
const OTHER_NAMES: &[(&str, &str)] = &[
    ("Escape", "Esc"),
    ("Return", "Enter"),
    ("PgUp", "PageUp"),
    ("PgDn", "PageDown"),
    (" ", "Space"),
];
const MODIFIERS: [&str; 3] = ["Ctrl", "Alt", "Shift"];

/// A typed character or a named key, after any of `Ctrl+`, `Alt+` and `Shift+`.
///
/// Keys go by what they type, not by where they are, so they work on any keyboard layout.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "String")]
pub struct Key(String);

/// The keys that work without a config, in the order that help lists them.
pub fn default_keys() -> impl Iterator<Item = (Key, Action)> {
    DEFAULT_KEYS.iter().map(|&(key, action)| (Key(key.into()), action))
}

impl FromStr for Key {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut held = [false; MODIFIERS.len()];
        let mut rest = text;
        while let Some((prefix, after)) = rest.split_once('+').filter(|parts| !parts.1.is_empty()) {
            let known = MODIFIERS.iter().position(|name| name.eq_ignore_ascii_case(prefix));
            held[known.ok_or(format!("`{prefix}` is not one of Ctrl, Alt and Shift"))?] = true;
            rest = after;
        }
        let names = NAMED_KEYS.iter().map(|name| (*name, *name)).chain(OTHER_NAMES.iter().copied());
        let named = names.clone().find(|(name, _)| name.eq_ignore_ascii_case(rest));
        let key = match named {
            Some((_, name)) => name.to_owned(),
            // Shift is part of a typed character.
            None if rest.chars().count() == 1 => match std::mem::take(&mut held[2]) {
                true => rest.to_uppercase(),
                false => rest.to_owned(),
            },
            None => {
                let advice = match closest(rest, NAMED_KEYS.iter().copied()) {
                    Some(name) => format!("did you mean \"{name}\"?"),
                    None => format!("use one character or one of {}", NAMED_KEYS.join(", ")),
                };
                return Err(format!("there is no key called \"{rest}\"; {advice}"));
            }
        };
        let modifiers = MODIFIERS.iter().zip(held).filter(|(_, held)| *held);
        Ok(Self(modifiers.map(|(name, _)| format!("{name}+")).chain([key]).collect()))
    }
}

impl TryFrom<String> for Key {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl Key {
    /// Its one spelling.
    pub fn name(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

//! Sending each key and click to whatever is in front: the prompt, the browser or the player.

use std::time::Instant;

use retroplay_engine::{
    Point, Rect,
    show::config::{Action, Key},
};

use super::{App, POINTER_STAYS, overlay};
use crate::{
    desktop::Input,
    paint::{inset, share_across},
    report,
    typed::Moment,
};

/// What the held mouse button is doing.
#[derive(Clone, Copy)]
pub(super) enum Drag {
    /// Seeking along a bar. Play goes on afterwards if it was going on before.
    Scrub {
        bar: Rect,
        resume: bool,
    },
    Pan,
}

impl App<'_> {
    pub(super) fn handle(&mut self, input: Input) {
        let is_motion = matches!(input, Input::Moved(_) | Input::Left);
        self.dirty |= !is_motion || self.debugger.view.is_some();
        match input {
            Input::Quit => self.quit = true,
            Input::Redraw => {}
            Input::Pressed { key, held } => self.press(&key, held),
            Input::Typed { text, latin, held } => self.type_text(&text, latin, held),
            Input::Moved(at) => self.move_pointer(at),
            // A window manager that grabs the pointer for a click makes it seem to leave.
            Input::Left if self.drag.is_some() => {}
            Input::Left => self.pointer = None,
            Input::Down { at, double } => self.click(at, double),
            Input::Up => {
                if let (Some(Drag::Scrub { resume: true, .. }), Some(player)) =
                    (self.drag.take(), self.player())
                {
                    player.controls().set_paused(false);
                }
            }
            Input::Wheel(notches) => match (&mut self.browser, self.pointer) {
                (Some(browser), _) if self.browsing => browser.move_by(-3 * notches as isize),
                (_, Some(at)) if self.debugger.view.is_some() => self.debugger.zoom_at(at, notches),
                _ if notches != 0 => {
                    self.act(if notches > 0 { Action::VolumeUp } else { Action::VolumeDown })
                }
                _ => {}
            },
            Input::Dropped(paths) => {
                if let Err(error) = self.play_dropped(&paths) {
                    report::say(format_args!("error: {error}"));
                    self.overlay.flash(report::one_line(&error));
                    if self.playback.is_none() {
                        self.browse();
                    }
                }
            }
        }
    }

    fn press(&mut self, key: &Key, held: bool) {
        if let Some(typed) = &mut self.overlay.prompt {
            match key.name() {
                "Backspace" => _ = typed.pop(),
                "Esc" => self.overlay.prompt = None,
                "Enter" => self.go_to_typed(),
                _ => {}
            }
        } else if let Some(browser) =
            self.browser.as_mut().filter(|_| self.browsing && !key.name().contains('+'))
        {
            if held && matches!(key.name(), "Enter" | "Tab" | "Esc") {
                return;
            }
            match browser.press(key.name()) {
                crate::browser::Choice::Close if self.playback.is_none() && key.name() == "Esc" => {
                    self.act(Action::Escape)
                }
                choice => self.follow(choice),
            }
        } else {
            self.act_on(key, held);
        }
    }

    fn type_text(&mut self, text: &str, latin: Option<char>, held: bool) {
        if let Some(typed) = &mut self.overlay.prompt {
            typed.extend(text.chars().filter(|_| !held || text != "g"));
        } else if let Some(browser) = self.browser.as_mut().filter(|_| self.browsing) {
            browser.type_text(text);
        } else if text != " " {
            // On a layout with another alphabet, a key does what it would on a US one.
            let mut keys = [Some(text.to_owned()), latin.map(String::from)]
                .into_iter()
                .flatten()
                .filter_map(|name| name.parse().ok());
            if let Some(key) = keys.find(|key| self.settings.keys.contains_key(key)) {
                self.act_on(&key, held);
            }
        }
    }

    fn act_on(&mut self, key: &Key, held: bool) {
        match self.settings.keys.get(key) {
            Some(&action) if !held || super::actions::repeats(action) => self.act(action),
            _ => {}
        }
    }

    fn go_to_typed(&mut self) {
        let (Some(typed), Some(player)) = (self.overlay.prompt.take(), self.player()) else {
            return;
        };
        match typed.parse::<Moment>().and_then(|moment| moment.within(player.transport().scene())) {
            Ok(time) => {
                player.controls().seek(time);
                self.overlay.flash(String::new());
            }
            Err(why) => self.overlay.flash(why),
        }
    }

    /// The bar that a click at `at` would seek along.
    fn bar_under(&mut self, at: Point) -> Option<Rect> {
        let size = self.window.size();
        match self.debugger.view {
            Some(_) => {
                Some(self.debugger.timeline()).filter(|strip| inset(*strip, -4).contains(at))
            }
            None => overlay::status_area(size).contains(at).then(|| overlay::seek_bar(size)),
        }
    }

    fn move_pointer(&mut self, at: Point) {
        // The first event only says where the pointer already was.
        let Some(from) = self.pointer.replace(at).filter(|from| *from != at) else { return };
        self.pointer_until = Some(Instant::now() + POINTER_STAYS);
        match self.drag {
            Some(Drag::Scrub { bar, .. }) => self.scrub(bar, at),
            Some(Drag::Pan) => self.debugger.pan(at.x - from.x, at.y - from.y),
            None if self.browsing || self.debugger.view.is_some() => {}
            None => {
                if self.bar_under(at).is_some() {
                    self.overlay.flash(String::new());
                    self.dirty = true;
                }
            }
        }
    }

    fn click(&mut self, at: Point, double: bool) {
        self.pointer = Some(at);
        if let Some(browser) = self.browser.as_mut().filter(|_| self.browsing) {
            let choice = browser.click(at, double);
            self.follow(choice);
        } else if let (Some(bar), Some(player)) = (self.bar_under(at), self.player()) {
            let resume = !player.transport().is_paused();
            player.controls().set_paused(true);
            self.drag = Some(Drag::Scrub { bar, resume });
            self.scrub(bar, at);
        } else if double {
            self.act(Action::Fullscreen);
        } else if self.debugger.view.is_some() {
            self.drag = Some(Drag::Pan);
        }
    }

    fn scrub(&mut self, bar: Rect, at: Point) {
        let Some(player) = self.player() else { return };
        let scene = player.transport().scene();
        let time = scene.time_of(scene.frame_at(scene.length.times(share_across(bar, at))));
        player.controls().seek(time);
        self.overlay.flash(String::new());
        self.dirty = true;
    }
}

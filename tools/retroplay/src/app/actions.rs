//! What each action does.

use std::{io::Write, path::PathBuf};

use retroplay_engine::show::{
    Time,
    config::Action,
    player::{Cursor, Player, Transport},
    scene::Scene,
};

use super::App;
use crate::{
    export::{Image, write_png},
    output::{Overwrite, safe_name, write_whole},
    report::Failure,
};

const SPEED_STEP: f64 = 1.1;
const VOLUME_STEP: u8 = 5;

/// Whether an action goes on while its key is held.
pub(super) fn repeats(action: Action) -> bool {
    use Action::*;
    matches!(
        action,
        NextFrame
            | PreviousFrame
            | Forward
            | Back
            | FarForward
            | FarBack
            | Slower
            | Faster
            | VolumeDown
            | VolumeUp
            | NextMark
            | PreviousMark
            | NudgeLeft
            | NudgeRight
            | NudgeUp
            | NudgeDown
            | Grow
            | Shrink
    )
}

impl App<'_> {
    pub(super) fn act(&mut self, action: Action) {
        let overlay = &mut self.overlay;
        match action {
            Action::Quit => self.quit = true,
            Action::Escape if overlay.help || overlay.facts => {
                (overlay.help, overlay.facts) = (false, false)
            }
            Action::Escape if !self.window.is_fullscreen() => self.quit = true,
            Action::Escape | Action::Fullscreen => {
                self.window.set_fullscreen(!self.window.is_fullscreen())
            }
            Action::Help => overlay.help ^= true,
            Action::Facts => overlay.facts ^= true,
            Action::Browse => self.browse(),
            Action::NextView | Action::PreviousView => {
                self.debugger.cycle(action == Action::NextView)
            }
            Action::ResetZoom => self.debugger.reset_zoom(),
            Action::GoTo => overlay.prompt = self.playback.as_ref().map(|_| String::new()),
            Action::VolumeDown | Action::VolumeUp | Action::Mute => {
                match action {
                    Action::VolumeDown => self.volume = self.volume.saturating_sub(VOLUME_STEP),
                    Action::VolumeUp => self.volume = (self.volume + VOLUME_STEP).min(100),
                    _ => self.muted ^= true,
                }
                overlay.flash(format!(
                    "volume {}{}",
                    self.volume,
                    if self.muted { ", muted" } else { "" }
                ));
            }
            _ => {
                if let Some(message) = self.act_on_show(action) {
                    self.overlay.flash(message);
                }
            }
        }
    }

    /// Gives the words for the status line, if it should come up.
    fn act_on_show(&mut self, action: Action) -> Option<String> {
        let player = &mut self.playback.as_mut()?.player;
        match action {
            Action::Screenshot => screenshot(player),
            Action::NextMark | Action::PreviousMark => {
                let mark = self.debugger.mark_beyond(player.picture()?, action == Action::NextMark);
                let Some((time, names)) = mark else { return Some("no further mark".into()) };
                player.controls().set_paused(true);
                player.controls().seek(time);
                Some(names)
            }
            Action::NextLayer => {
                let layers = &player.transport().scene().layers;
                let after = self.debugger.layer.map_or(0, |chosen| chosen + 1);
                self.debugger.layer =
                    (after..layers.len()).find(|&layer| layers[layer].clip().is_some());
                let name = |layer: usize| format!("layer {layer}: {}", layers[layer].name());
                Some(self.debugger.layer.map_or("all layers".into(), name))
            }
            _ => edit_layer(player, &mut self.debugger.layer, action)
                .or_else(|| steer(player.controls(), action)),
        }
    }
}

/// The actions of the transport.
fn steer(transport: &mut Transport, action: Action) -> Option<String> {
    let now = transport.cursor();
    let seek_by = |transport: &mut Transport, seconds: f64| {
        transport.seek(now.time + Time::from_seconds(seconds))
    };
    match action {
        Action::Pause => transport.set_paused(!transport.is_paused()),
        Action::NextFrame => transport.step(1),
        Action::PreviousFrame => transport.step(-1),
        Action::Forward => seek_by(transport, 5.0),
        Action::Back => seek_by(transport, -5.0),
        Action::FarForward => seek_by(transport, 60.0),
        Action::FarBack => seek_by(transport, -60.0),
        Action::FirstFrame => transport.seek(Time::ZERO),
        Action::LastFrame => transport.step(i32::MAX),
        Action::NextItem if !transport.next_item() => return Some("this is the last item".into()),
        Action::PreviousItem if !transport.previous_item() => transport.seek(Time::ZERO),
        Action::NextItem | Action::PreviousItem => return Some(transport.scene().name.clone()),
        Action::Slower => transport.set_speed(transport.speed() / SPEED_STEP),
        Action::Faster => transport.set_speed(transport.speed() * SPEED_STEP),
        Action::NormalSpeed => transport.set_speed(1.0),
        Action::LoopItem => {
            transport.reroute(|route| route.loop_item ^= true);
            return Some(
                if transport.route().loop_item { "looping this item" } else { "not looping" }
                    .into(),
            );
        }
        Action::AbLoop => return Some(set_loop_point(transport, now)),
        _ => return None,
    }
    // Playing on is plain playback, with nothing over it.
    (action != Action::Pause || transport.is_paused()).then(String::new)
}

/// The first press marks A, the second B, and the third clears both. Both frames are in the loop.
fn set_loop_point(transport: &mut Transport, now: Cursor) -> String {
    let (scene, frame) = (transport.scene().clone(), transport.frame());
    let (stretch, message) =
        match transport.route().stretch.filter(|(start, _)| start.item == now.item) {
            // A stretch that ends at 0 is one whose B is still to come.
            Some((start, Time::ZERO)) => {
                let marked = scene.frame_at(start.time);
                let (first, last) = (marked.min(frame), marked.max(frame));
                let stretch = (
                    Cursor { time: scene.time_of(first), ..now },
                    Time::of_frame(u64::from(last) + 1, scene.rate),
                );
                (Some(stretch), format!("looping frames {first} to {last}"))
            }
            Some(_) => (None, "loop cleared".into()),
            None => (Some((now, Time::ZERO)), format!("loop starts at frame {frame}")),
        };
    transport.reroute(|route| route.stretch = stretch);
    message
}

/// Hides, shows alone, moves or scales the chosen layer, which by default is the frontmost.
fn edit_layer(player: &mut Player, chosen: &mut Option<usize>, action: Action) -> Option<String> {
    let (dx, dy, points) = match action {
        Action::HideLayer | Action::SoloLayer => (0.0, 0.0, 0.0),
        Action::NudgeLeft => (-1.0, 0.0, 0.0),
        Action::NudgeRight => (1.0, 0.0, 0.0),
        Action::NudgeUp => (0.0, -1.0, 0.0),
        Action::NudgeDown => (0.0, 1.0, 0.0),
        Action::Grow => (0.0, 0.0, 1.0),
        Action::Shrink => (0.0, 0.0, -1.0),
        _ => return None,
    };
    let mut scene = Scene::clone(player.transport().scene());
    let frontmost = scene.layers.iter().rposition(|layer| layer.clip().is_some());
    let number = *chosen.insert(chosen.filter(|&layer| layer < scene.layers.len()).or(frontmost)?);
    let message = match action {
        Action::HideLayer => {
            scene.layers[number].hidden ^= true;
            format!(
                "layer {number} {}",
                if scene.layers[number].hidden { "hidden" } else { "shown" }
            )
        }
        Action::SoloLayer => {
            let was_alone = scene
                .layers
                .iter()
                .enumerate()
                .all(|(other, layer)| layer.hidden == (other != number));
            scene
                .layers
                .iter_mut()
                .enumerate()
                .for_each(|(other, layer)| layer.hidden = !was_alone && other != number);
            if was_alone { "all layers shown".into() } else { format!("layer {number} alone") }
        }
        _ => {
            scene.layers[number].adjust(dx, dy, points);
            let line = scene.layers[number].spec().to_string();
            _ = writeln!(std::io::stdout(), "{line}");
            line
        }
    };
    let transport = player.transport();
    let playlist = transport.route().playlist.with_scene(transport.cursor().item, scene);
    Some(player.replace_playlist(playlist).map_or_else(|error| error.to_string(), |()| message))
}

/// Saves the screen's own pixels in the current folder, under a name that is free.
fn screenshot(player: &Player) -> Option<String> {
    let picture = player.picture()?;
    let stem = format!("{}-{:04}", safe_name(&picture.scene.name), picture.frame());
    let mut names = (1..).map(|copy| {
        PathBuf::from(if copy == 1 { format!("{stem}.png") } else { format!("{stem}-{copy}.png") })
    });
    let path = names.find(|path| path.symlink_metadata().is_err())?;
    let image = Image::of_screen(&picture.screen, false);
    Some(match write_whole(&path, &Overwrite::default(), |out| write_png(out, &image)) {
        Err(Failure::Input(error)) => error.to_string(),
        _ => format!("saved {}", path.display()),
    })
}

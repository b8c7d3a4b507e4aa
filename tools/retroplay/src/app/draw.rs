//! Putting the window together, when something in it has changed.

use std::sync::Arc;

use super::{App, waveform::Waveform};
use crate::paint::{self, BLACK};

impl App<'_> {
    pub(super) fn draw(&mut self) {
        if let Some(browser) = self.browser.as_mut().filter(|_| self.browsing) {
            if std::mem::take(&mut self.dirty) {
                _ = self.window.paint(|canvas| browser.draw(canvas));
            }
            return;
        }
        let Some(player) = self.playback.as_ref().map(|playback| &playback.player) else { return };
        let Some(picture) = player.picture() else { return };
        let (scene, debugging) = (&picture.scene, self.debugger.view.is_some());
        // A step is drawn once, with its new picture, and not first with the old one.
        let is_coming = !player.is_current()
            && self.drawn.as_ref().is_some_and(|drawn| Arc::ptr_eq(drawn, picture));
        if is_coming || (debugging && picture.study.is_none()) {
            return;
        }
        self.waveform.take_if(|waveform| !waveform.is_of(scene));
        if !scene.has_picture() && scene.has_sound() {
            let waveform =
                self.waveform.get_or_insert_with(|| Waveform::spawn(scene, self.wake.clone()));
            self.dirty |= waveform.has_grown();
        }
        let plain = !debugging && self.waveform.is_none() && !self.overlay.is_up();
        let unchanged = self.drawn.replace(picture.clone()).is_some_and(|drawn| {
            Arc::ptr_eq(&drawn, picture)
                || (plain && Arc::ptr_eq(&drawn.scene, scene) && drawn.screen == picture.screen)
        });
        if !std::mem::take(&mut self.dirty) && unchanged {
            return;
        }

        let settings = &self.settings;
        let shape = paint::pixel_shape(scene.pixel_shape, settings.aspect);
        let place = paint::fit(picture.screen.size, shape, self.window.size().into());
        // A window in the middle of a resize can refuse a frame. The resize brings a redraw.
        _ = match plain {
            true => self.window.show(&picture.screen, place, settings.filter),
            false => self.window.paint(|canvas| {
                if debugging {
                    self.debugger.draw(
                        canvas,
                        picture,
                        settings.aspect,
                        settings.filter,
                        self.pointer,
                    );
                } else if let Some(waveform) = &self.waveform {
                    waveform.draw(canvas, picture.cursor.time);
                } else {
                    canvas.fill_around(place, BLACK);
                    canvas.picture(&picture.screen, place, settings.filter);
                }
                let timeline = debugging.then(|| self.debugger.timeline());
                self.overlay.draw(canvas, player, &settings.keys, timeline);
            }),
        };
        let names = [Some(scene.name.as_str()), settings.title.as_deref(), Some("retroplay")];
        self.window.set_title(&names.into_iter().flatten().collect::<Vec<_>>().join(" - "));
    }
}

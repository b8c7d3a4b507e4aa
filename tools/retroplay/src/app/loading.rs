//! Changing what plays: a saved config, a dropped file, a choice in the browser.

use std::{path::PathBuf, sync::Arc};

use retroplay_engine::{
    Error, Location, Result,
    show::{
        Item, Playlist,
        config::{Config, default_keys},
        player::{Route, Transport},
    },
};

use super::{App, Playback, Settings};
use crate::{
    browser::{Browser, Choice, Place, Target},
    cli::Play,
    desktop::Watch,
    report,
    shows::{Show, is_config},
};

impl Settings {
    pub(super) fn new(config: Option<&Config>, options: &Play) -> Self {
        let display = config.and_then(|config| config.display).unwrap_or_default();
        let keys = config.and_then(|config| config.keys.clone()).unwrap_or_default();
        Self {
            title: config.and_then(|config| config.title.clone()),
            aspect: options.aspect.map(Into::into).or(display.aspect).unwrap_or_default(),
            filter: options.filter.map(Into::into).or(display.filter).unwrap_or_default(),
            keys: default_keys().chain(keys).collect(),
        }
    }
}

/// The errors of the items that were not found.
fn missing(playlist: &Playlist) -> impl Iterator<Item = (&String, &Error)> {
    playlist.items().iter().filter_map(|item| {
        if let Item::Missing(name, error) = item { Some((name, error)) } else { None }
    })
}

impl App<'_> {
    /// Reloads the show whenever `file` is saved.
    pub(super) fn watch(&mut self, file: Option<PathBuf>) {
        self.watched = file.and_then(|file| match Watch::new(&file, self.wake.clone()) {
            Ok(watch) => Some((file, watch)),
            Err(error) => {
                report::warn(&format!("saving {} will not reload it: {error}", file.display()));
                None
            }
        });
    }

    /// Takes up the saved config at the same moment. If it is wrong, the old show goes on.
    pub(super) fn reload(&mut self) {
        let (Some((file, _)), Some(Playback { player, .. })) = (&self.watched, &mut self.playback)
        else {
            return;
        };
        let reloaded = Show::load(&self.library, file, self.data.as_deref()).and_then(|show| {
            let before = &player.transport().route().playlist;
            let is_new =
                |(name, _): &(&String, &Error)| !missing(before).any(|(known, _)| known == *name);
            if let Some((_, error)) = missing(&show.playlist).find(is_new) {
                return Err(error.clone());
            }
            player.replace_playlist(show.playlist).map(|()| show.config)
        });
        match reloaded {
            Ok(config) => {
                self.settings = Settings::new(Some(&config), self.options);
                (self.overlay.error, self.browser, self.browsing) = (None, None, false);
            }
            Err(error) => {
                report::say(format_args!("error: {error}"));
                self.overlay.error = Some(error.to_string());
            }
        }
        self.dirty = true;
    }

    /// Plays a playlist from one of its items, in place of what is playing.
    fn play(&mut self, playlist: Arc<Playlist>, item: usize) -> Result<()> {
        let route = Route {
            loop_all: self.options.repeat,
            loop_last_animation: true,
            ..Route::new(playlist)
        };
        route.playlist.scene(item).map(drop).or_else(|error| {
            if item == 0 && route.playlist.items().len() > 1 { Ok(()) } else { Err(error) }
        })?;
        let nothing = || Error::invalid("there is nothing to play");
        let transport = Transport::new(route, item)
            .map_err(|faults| faults.into_iter().next().unwrap_or_else(nothing))?;
        match self.player() {
            Some(player) => player.replace(transport),
            None => {
                self.playback = Some(Playback::new(transport, self.options, self.epoch, &self.wake))
            }
        }
        (self.browsing, self.chosen, self.dirty) = (false, true, true);
        (self.debugger.layer, self.overlay.error) = (None, None);
        Ok(())
    }

    fn play_items(&mut self, items: Vec<Item>) -> Result<()> {
        self.play(Arc::new(Playlist::new(self.library.clone(), items)), 0)?;
        (self.watched, self.settings.title) = (None, None);
        Ok(())
    }

    fn play_show(&mut self, show: Show) -> Result<()> {
        self.play(Arc::new(show.playlist), 0)?;
        self.settings = Settings::new(Some(&show.config), self.options);
        self.watch(show.file);
        Ok(())
    }

    fn play_config(&mut self, file: &std::path::Path) -> Result<()> {
        self.data = None;
        self.play_show(Show::load(&self.library, file, None)?)
    }

    /// Plays dropped files, or browses a dropped folder that has no cutscene.
    pub(super) fn play_dropped(&mut self, paths: &[PathBuf]) -> Result<()> {
        (self.browser, self.browsing, self.place) = (None, false, None);
        let mut items = Vec::new();
        for path in paths {
            if is_config(path) {
                return self.play_config(path);
            }
            let location = self.library.locate(path)?;
            match Playlist::inside(&self.library, &location)? {
                Some(folder) => {
                    items
                        .extend(Playlist::cutscenes(&self.library, &location)?.unwrap_or_default());
                    self.place = Some(Place::Folder(folder));
                }
                None => items.push(Item::File(location)),
            }
        }
        if items.is_empty() {
            self.browse();
            return Ok(());
        }
        self.play_items(items)
    }

    /// Opens the browser where it was left, or else on what is playing.
    pub(super) fn browse(&mut self) {
        (self.browsing, self.dirty) = (true, true);
        if self.browser.is_some() && (self.chosen || self.playback.is_none()) {
            return;
        }
        let playing = self.playback.as_ref().map(|playback| {
            let transport = playback.player.transport();
            (transport.route().playlist.clone(), transport.cursor().item)
        });
        let name = playing.as_ref().map(|(playlist, item)| playlist.items()[*item].name());
        let own = playing.map(|(playlist, item)| match playlist.items() {
            [Item::File(location)] => {
                Browser::around(&self.library, location).unwrap_or(Place::BuiltIn)
            }
            _ => Place::Playlist(playlist, item),
        });
        let place = self.place.clone().or(own).unwrap_or(Place::BuiltIn);
        self.browser = Some(Browser::new(&self.library, place, name.as_deref(), self.wake.clone()));
    }

    /// Does what the browser was asked for.
    pub(super) fn follow(&mut self, choice: Choice) {
        let played = match choice {
            Choice::Stay => Ok(()),
            Choice::Close => {
                self.browsing = self.playback.is_none();
                Ok(())
            }
            Choice::Play(Target::Show(name)) => {
                Show::built_in(&self.library, name).and_then(|show| self.play_show(show))
            }
            Choice::Play(Target::Item(playlist, item)) => {
                let chosen = self.chosen;
                self.play(playlist, item).map(|()| self.chosen = chosen)
            }
            Choice::Play(Target::Path(Location::File(entry)))
                if entry.member().is_none() && is_config(entry.name().as_ref()) =>
            {
                self.play_config(entry.path().as_ref())
            }
            Choice::Play(Target::Path(location)) => self.play_items(vec![Item::File(location)]),
            Choice::Play(Target::Files(_) | Target::Unreadable(_)) => Ok(()),
        };
        if let (Err(error), Some(browser)) = (played, &mut self.browser) {
            browser.complaint = Some(report::one_line(&error));
        }
    }
}

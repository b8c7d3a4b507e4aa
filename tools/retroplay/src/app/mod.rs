//! The player in a window: the loop that joins the engine, the desktop and the overlays.

mod actions;
mod draw;
mod input;
mod loading;
mod overlay;
mod waveform;

use std::{
    collections::HashMap,
    path::PathBuf,
    sync::{Arc, OnceLock},
    time::{Duration, Instant},
};

use retroplay_engine::{
    Point,
    show::{
        Library,
        config::{Action, Aspect, Config, Filter, Key},
        player::{Picture, Player, Stats, Transport, Waker},
        scene::Notice,
    },
};

use self::{input::Drag, overlay::Overlay, waveform::Waveform};
use crate::{
    browser::{Browser, Place},
    cli::Play,
    debugger::Debugger,
    desktop::{Audio, AudioNews, Watch, Window},
    paint,
    report::{self, Outcome},
};

/// How long the pointer stays after it has moved.
const POINTER_STAYS: Duration = Duration::from_secs(1);

/// What the window opens on.
pub(crate) struct Launch {
    pub(crate) library: Library,
    pub(crate) transport: Option<Transport>,
    /// Where the browser starts. With no transport it starts open.
    pub(crate) place: Option<Place>,
    pub(crate) config: Option<Config>,
    pub(crate) config_file: Option<PathBuf>,
    pub(crate) data: Option<PathBuf>,
}

impl Launch {
    pub(crate) fn new(library: &Library) -> Self {
        Self {
            library: library.clone(),
            transport: None,
            place: None,
            config: None,
            config_file: None,
            data: None,
        }
    }
}

/// A player and its sound device.
struct Playback {
    player: Player,
    audio: Audio,
}

impl Playback {
    fn new(transport: Transport, options: &Play, epoch: Instant, wake: &Waker) -> Self {
        let mut player = Player::new(transport, wake.clone());
        player.expect_sound(true);
        let audio = Audio::spawn(player.socket(), options.device_rate, epoch, wake.clone());
        let mut playback = Self { player, audio };
        playback.want_audio();
        playback
    }

    /// The device is open while playing anything that has sound or may be followed by some.
    fn want_audio(&mut self) -> bool {
        let transport = self.player.transport();
        let sounds = transport.scene().has_sound() || transport.route().playlist.items().len() > 1;
        self.audio.want(sounds && !transport.is_paused());
        sounds
    }
}

/// What a config or the command line sets.
struct Settings {
    title: Option<String>,
    aspect: Aspect,
    filter: Filter,
    keys: HashMap<Key, Action>,
}

struct App<'a> {
    options: &'a Play,
    library: Library,
    data: Option<PathBuf>,
    settings: Settings,
    /// The zero of the clock that the player and the sound device share.
    epoch: Instant,
    wake: Waker,
    window: Window,
    playback: Option<Playback>,
    /// Whether the sound device is missing, and whether that has been said.
    no_sound: (bool, bool),
    watched: Option<(PathBuf, Watch)>,
    volume: u8,
    muted: bool,
    overlay: Overlay,
    waveform: Option<Waveform>,
    debugger: Debugger,
    browser: Option<Browser>,
    browsing: bool,
    /// Where Tab opens the browser first.
    place: Option<Place>,
    /// Whether what plays was chosen in the window, so that its end leads back to the browser.
    chosen: bool,
    pointer: Option<Point>,
    pointer_until: Option<Instant>,
    drag: Option<Drag>,
    /// The picture that is in the window, and whether anything else there has changed.
    drawn: Option<Arc<Picture>>,
    dirty: bool,
    quit: bool,
}

/// Plays in a window until the show ends or the user quits.
pub(crate) fn run(launch: Launch, options: &Play) -> Outcome<Stats> {
    // Decoding and the sound device start before the window that they will wake exists.
    let (epoch, waker) = (Instant::now(), Arc::new(OnceLock::<Waker>::new()));
    let wake: Waker = Arc::new({
        let waker = waker.clone();
        move || _ = waker.get().map(|wake| wake())
    });
    let settings = Settings::new(launch.config.as_ref(), options);
    let shape = launch.transport.as_ref().map_or(4.0 / 3.0, |transport| {
        let scene = transport.scene();
        f64::from(scene.screen.width) * paint::pixel_shape(scene.pixel_shape, settings.aspect)
            / f64::from(scene.screen.height)
    });
    let playback =
        launch.transport.map(|transport| Playback::new(transport, options, epoch, &wake));
    let configured = launch.config.as_ref().and_then(|config| config.display?.fullscreen);
    let fullscreen = options.fullscreen || (configured == Some(true) && !options.windowed);
    let window = Window::open("retroplay", shape, fullscreen, options.renderer)?;
    _ = waker.set(window.waker()?);

    let mut app = App {
        options,
        library: launch.library,
        data: launch.data,
        settings,
        epoch,
        wake,
        window,
        playback,
        no_sound: (false, false),
        watched: None,
        volume: options.volume,
        muted: options.mute,
        overlay: Overlay::default(),
        waveform: None,
        debugger: Debugger::off(),
        browser: None,
        browsing: false,
        place: launch.place,
        chosen: false,
        pointer: None,
        pointer_until: None,
        drag: None,
        drawn: None,
        dirty: true,
        quit: false,
    };
    app.watch(launch.config_file);
    if app.playback.is_none() {
        app.browse();
    }
    while !app.quit {
        let sleep = app.update();
        for input in if app.quit { Vec::new() } else { app.window.wait(sleep) } {
            app.handle(input);
        }
    }
    Ok(app.finish())
}

impl App<'_> {
    fn player(&mut self) -> Option<&mut Player> {
        self.playback.as_mut().map(|playback| &mut playback.player)
    }

    /// Brings everything up to now, and gives how long to sleep, or `None` until something happens.
    fn update(&mut self) -> Option<Duration> {
        if self.watched.as_ref().is_some_and(|(_, watch)| watch.take_change()) {
            self.reload();
        }
        let next_picture = self.update_playback().map(|sleep| Instant::now() + sleep);
        let now = Instant::now();
        self.dirty |= self.overlay.expire(now);
        self.dirty |= self.browser.as_mut().is_some_and(Browser::receive) && self.browsing;
        self.pointer_until.take_if(|until| *until <= now);
        self.window.show_pointer(
            self.pointer_until.is_some() || self.browsing || self.debugger.view.is_some(),
        );
        self.draw();

        let reload = self.watched.as_ref().and_then(|(_, watch)| watch.due());
        let soonest = [next_picture, self.overlay.expires(), self.pointer_until, reload]
            .into_iter()
            .flatten()
            .min();
        soonest.map(|at| at.saturating_duration_since(Instant::now()))
    }

    fn update_playback(&mut self) -> Option<Duration> {
        let playback = self.playback.as_mut()?;
        let sounds = playback.want_audio();
        let Playback { player, audio } = playback;
        for news in audio.news.try_iter() {
            self.no_sound.0 = matches!(news, AudioNews::Missing(_));
            match news {
                AudioNews::Found => player.controls().reroute(|_| {}),
                AudioNews::Missing(why) if !std::mem::replace(&mut self.no_sound.1, true) => {
                    report::warn(&format!("no sound device, so playing on without sound: {why}"));
                }
                AudioNews::Missing(_) => {}
            }
        }
        player.expect_sound(sounds && !self.no_sound.0);
        // Ears hear loudness, not amplitude, so the scale is a curve.
        player.set_gain(if self.muted { 0.0 } else { (f32::from(self.volume) / 100.0).powi(2) });
        player.set_studied(self.debugger.view.is_some());
        let sleep = player.update(self.epoch.elapsed());
        for notice in player.take_notices() {
            report::notice(&notice);
            self.dirty = true;
            self.overlay.flash(match notice {
                Notice::Fault(fault) => report::one_line(&fault),
                Notice::Warning(warning) => warning,
            });
        }
        let transport = player.transport();
        let is_studying = self.debugger.view.is_some() || self.overlay.error.is_some();
        if transport.is_finished()
            && !transport.rests_on_picture()
            && !self.browsing
            && !is_studying
        {
            if self.chosen {
                player.controls().step(0);
                self.browse();
            } else {
                self.quit = true;
            }
        }
        self.playback.as_mut()?.want_audio();
        sleep
    }

    /// Reports what is still untold, and gives the counts.
    fn finish(mut self) -> Stats {
        // Under X11 another thread's last wake-up may reach the server after the window has gone,
        // which Xlib answers by ending the process with status 1. So the window goes with the process.
        std::mem::forget(self.window);
        let Some(Playback { player, .. }) = &mut self.playback else { return Stats::default() };
        player.take_notices().iter().for_each(report::notice);
        player.transport().scene().faults().iter().for_each(report::fault);
        player.stats()
    }
}

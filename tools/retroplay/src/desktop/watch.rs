//! Noticing that a config has been saved.

use std::{
    path::Path,
    sync::{Arc, Mutex, PoisonError},
    time::{Duration, Instant},
};

use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher};
use retroplay_engine::show::player::Waker;

/// An editor saves in several steps, so the file is read once it has been still for this long.
const SETTLE: Duration = Duration::from_millis(80);

pub(crate) struct Watch {
    _watcher: RecommendedWatcher,
    touched: Arc<Mutex<Option<Instant>>>,
}

impl Watch {
    /// Watches the file's folder, since many editors save by putting a new file in the old one's place.
    pub(crate) fn new(path: &Path, wake: Waker) -> notify::Result<Self> {
        let real = path.canonicalize()?;
        let touched = Arc::new(Mutex::new(None));
        let (name, noted) = (real.file_name().map(ToOwned::to_owned), touched.clone());
        let mut watcher =
            notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
                let Ok(event) = event else { return };
                let is_ours = event.paths.iter().any(|path| path.file_name() == name.as_deref());
                if is_ours && !matches!(event.kind, EventKind::Access(_)) {
                    *noted.lock().unwrap_or_else(PoisonError::into_inner) = Some(Instant::now());
                    wake();
                }
            })?;
        watcher.watch(real.parent().unwrap_or(&real), RecursiveMode::NonRecursive)?;
        Ok(Self { _watcher: watcher, touched })
    }

    /// When the file should be read, if it has changed.
    pub(crate) fn due(&self) -> Option<Instant> {
        Some((*self.touched.lock().unwrap_or_else(PoisonError::into_inner))? + SETTLE)
    }

    /// Whether it should be read now. It says so once for each change.
    pub(crate) fn take_change(&self) -> bool {
        let mut touched = self.touched.lock().unwrap_or_else(PoisonError::into_inner);
        touched.take_if(|touched| touched.elapsed() >= SETTLE).is_some()
    }
}

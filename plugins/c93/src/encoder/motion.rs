//! Searches a page for the best square to copy.

use super::{
    picture::{Patch, Picture, Place},
    tree::Tree,
};

/// How far the search walks downhill from its best guess.
const MOST_STEPS: usize = 8;
/// How many leaves of a tree are tried.
const LEAVES: usize = 4;

/// A source, and the error of copying it.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub(super) place: Place,
    pub(super) error: u32,
}

pub(super) struct Search<'a, const N: usize, Allowed> {
    page: &'a Picture,
    wanted: Patch<N>,
    allowed: Allowed,
    best: Match,
}

impl<'a, const N: usize, Allowed: Fn(Place) -> bool> Search<'a, N, Allowed> {
    pub(super) fn new(page: &'a Picture, wanted: Patch<N>, allowed: Allowed) -> Self {
        Self { page, wanted, allowed, best: Match { place: Place::default(), error: u32::MAX } }
    }

    #[inline]
    pub(super) fn try_place(&mut self, place: Place) {
        if self.best.error > 0 && place.holds(N) && (self.allowed)(place) {
            let error = self.page.error(place, &self.wanted);
            if error < self.best.error {
                self.best = Match { place, error };
            }
        }
    }

    pub(super) fn try_around(&mut self, centre: Place, reach: i16) {
        self.try_place(centre);
        for dy in -reach..reach + 1 {
            for dx in -reach..reach + 1 {
                self.try_place(centre.moved(dx, dy));
            }
        }
    }

    pub(super) fn try_lookalikes(&mut self, tree: &Tree) {
        if self.best.error > 0 {
            let wanted = self.wanted;
            tree.search(&wanted, LEAVES, |place| self.try_place(place));
        }
    }

    /// Walks downhill from the best place so far, and gives where that ends.
    pub(super) fn settle(&mut self) -> Match {
        for _ in 0..MOST_STEPS {
            let from = self.best.place;
            self.try_around(from, 1);
            if self.best.place == from {
                break;
            }
        }
        self.best
    }
}

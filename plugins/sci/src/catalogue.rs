//! The members of an archive of resources, in the byte order of their names.

use std::{collections::HashMap, mem, ops::Deref};

use retroplay_engine::Member;

use crate::name::{Id, Name};

/// Each resource with its place, which is a `P`.
pub(crate) struct Catalogue<P> {
    members: Vec<Member>,
    resources: Vec<(Id, P)>,
}

impl<P> Catalogue<P> {
    pub(crate) fn new(places: HashMap<Id, P>) -> Self {
        Self::with_formats(places, |id| id.kind.format())
    }

    /// A catalogue whose members' formats do not follow from their types.
    pub(crate) fn with_formats(
        places: HashMap<Id, P>,
        format: fn(Id) -> Option<&'static str>,
    ) -> Self {
        let member = |id: Id| match format(id) {
            Some(format) => Member::of_format(id.to_string(), format),
            None => Member::new(id.to_string()),
        };
        let mut all: Vec<_> = places.into_iter().map(|found| (member(found.0), found)).collect();
        all.sort_unstable_by(|(a, _), (b, _)| a.name.cmp(&b.name));
        let (members, resources) = all.into_iter().unzip();
        Self { members, resources }
    }

    /// Adds resources, in place of any of the same name.
    pub(crate) fn replace(&mut self, places: Vec<(Id, P)>) {
        if !places.is_empty() {
            *self = Self::new(mem::take(&mut self.resources).into_iter().chain(places).collect());
        }
    }

    pub(crate) fn members(&self) -> &[Member] {
        &self.members
    }

    pub(crate) fn find(&self, id: Id) -> Option<usize> {
        let name = id.to_string();
        self.members.binary_search_by(|member| member.name.cmp(&name)).ok()
    }

    /// The member that a patch file of that name would replace.
    pub(crate) fn alias(&self, name: &str) -> Option<usize> {
        self.find(Name::parse(name)?.id)
    }
}

impl<P> Deref for Catalogue<P> {
    type Target = [(Id, P)];

    fn deref(&self) -> &Self::Target {
        &self.resources
    }
}

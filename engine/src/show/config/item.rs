//! One item of a config's playlist.

use std::{fmt, sync::Arc};

use serde::{
    Deserialize, Deserializer,
    de::{EnumAccess, Error as _, MapAccess, VariantAccess, Visitor, value::MapAccessDeserializer},
};

use super::SceneSpec;

/// It has a visitor of its own, so that `Scene(..)` holds its fields in one pair of brackets.
#[derive(Clone, Debug)]
pub(crate) enum ItemSpec {
    Play(String),
    Scene(Arc<SceneSpec>),
}

#[derive(Deserialize)]
#[serde(variant_identifier)]
enum Kind {
    Play,
    Scene,
}

impl<'de> Deserialize<'de> for ItemSpec {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_enum("Item", &["Play", "Scene"], ItemVisitor)
    }
}

struct ItemVisitor;

impl<'de> Visitor<'de> for ItemVisitor {
    type Value = ItemSpec;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Play(..) or Scene(..)")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, item: A) -> Result<ItemSpec, A::Error> {
        match item.variant()? {
            (Kind::Play, path) => path.newtype_variant().map(ItemSpec::Play),
            (Kind::Scene, fields) => fields.struct_variant(&[], self),
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<ItemSpec, A::Error> {
        let scene = SceneSpec::deserialize(MapAccessDeserializer::new(fields))?;
        if scene.layers.0.is_empty() && scene.length.is_none() {
            return Err(A::Error::custom("a scene needs a layer or a length"));
        }
        Ok(ItemSpec::Scene(Arc::new(scene)))
    }
}

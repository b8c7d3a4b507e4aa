//! The members of a part file that nothing else claims.

use retroplay_engine::{Asset, Confidence, Data, Format, Options, Result, Role, Source};

use crate::{game::is_member, handler::Handler};

pub(crate) const OTHER: Handler = Handler {
    format: Format::new("cine-data", "Cine data", &[]).with_role(Role::Data),
    probe,
    open,
};

fn probe(source: &Source, _: &[u8]) -> Confidence {
    if is_member(source) { Confidence::Possible } else { Confidence::No }
}

fn open(source: &Source, _: &Options) -> Result<Asset> {
    let mut data = Data::default();
    if source.extension() == "hp" {
        data.unplayable =
            Some("it is a sound for the PC speaker, whose layout is not known".into());
    }
    Ok(Asset::Data(data))
}

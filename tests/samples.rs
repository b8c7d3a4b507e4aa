//! Every plugin's builders of small valid files, for the end-to-end tests, the fuzz seeds and the
//! benchmark. Each of those uses only some of them.
#![allow(dead_code)]

#[path = "../plugins/c93/tests/c93/samples.rs"]
pub(crate) mod c93;
#[path = "../plugins/cine/tests/cine/samples.rs"]
pub(crate) mod cine;
#[path = "../plugins/common/tests/common/samples.rs"]
pub(crate) mod common;
#[path = "../examples/flic/tests/flic/samples.rs"]
pub(crate) mod flic;
#[path = "../plugins/megatech/tests/megatech/samples.rs"]
pub(crate) mod megatech;
#[path = "../plugins/robot/tests/robot/samples.rs"]
pub(crate) mod robot;
#[path = "../plugins/sci/tests/sci/samples.rs"]
pub(crate) mod sci;
#[path = "../plugins/sci/tests/sci/graphics_samples.rs"]
pub(crate) mod sci_graphics;
#[path = "../plugins/voc/tests/voc/samples.rs"]
pub(crate) mod voc;

/// A sample of every built-in format.
pub(crate) fn built_in() -> Vec<retroplay_engine::conformance::Sample> {
    let families = [
        c93::all,
        robot::all,
        sci::all,
        sci_graphics::all,
        cine::all,
        megatech::all,
        voc::all,
        common::all,
    ];
    families.iter().flat_map(|all| all()).collect()
}

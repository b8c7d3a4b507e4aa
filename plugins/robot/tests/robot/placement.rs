use proptest::prelude::*;
use retroplay_engine::{Placement, Point, Rect, Size, Staging};
use retroplay_testkit::seeded;

use crate::{open, samples::Robot};

const PHANTASMAGORIA: Size = Size::new(630, 450);

fn place(resolution: (i16, i16), cel: Rect, staging: Staging) -> Placement {
    open(Robot { resolution, ..Robot::default() }.bytes()).place(cel, &staging).unwrap()
}

/// The column of a cel `width` wide that each covered column of the screen shows.
fn columns(Placement { rect, columns, .. }: Placement, width: u32) -> Vec<u32> {
    (rect.x..rect.right()).map(|x| columns.sample(x, width)).collect()
}

#[test]
fn at_full_scale_only_the_scripts_position_is_converted() {
    let staging = Staging::new(PHANTASMAGORIA, Size::VGA, Point::new(35, 40), 100.0);
    let placement = place((0, 0), Rect::new(7, 31, 4, 147), staging);
    assert_eq!(placement.rect, Rect::new(75, 121, 4, 147));
    assert_eq!(columns(placement, 4), [0, 1, 2, 3]);
    assert_eq!([121, 267].map(|y| placement.rows.sample(y, 147)), [0, 146]);
    assert_eq!(placement.depth, 267 * 200 / 450, "the bottom row, in the script's units");
}

#[test]
fn the_scale_shrinks_the_scripts_position_too() {
    let staging = Staging::new(Size::SVGA, Size::SVGA, Point::new(100, 200), 50.0);
    let placement = place((0, 0), Rect::new(10, 0, 8, 21), staging);
    assert_eq!((placement.rect, placement.depth), (Rect::new(55, 100, 4, 11), 110));
    assert_eq!(columns(placement, 8), [0, 2, 4, 6]);
}

#[test]
fn with_scripts_320_wide_the_sampling_grid_is_the_screens() {
    // At 150 %, columns 1 to 5 are at 0.7, 1.3, 2, 2.7 and 3.3 on the screen's grid. A cel's own
    // grid starts from 0 wherever it lands.
    let sampled = |script, x| {
        let staging = Staging::new(Size::new(320, 240), script, Point::new(0, 0), 150.0);
        let placement = place((0, 0), Rect::new(x, 0, 4, 1), staging);
        (placement.rect.x, columns(placement, 4))
    };
    assert_eq!(sampled(Size::new(320, 240), 1), (1, vec![0, 1, 2, 2, 3]));
    assert_eq!(sampled(Size::new(321, 240), 2), (2, vec![0, 0, 1, 2, 2, 3]));
}

#[test]
fn a_robot_made_for_320_by_200_is_stretched_to_the_screen() {
    let staging = Staging::new(Size::SVGA, Size::SVGA, Point::new(0, 0), 100.0);
    let placement = place((320, 200), Rect::new(5, 1, 3, 2), staging);
    assert_eq!(placement.rect, Rect::new(10, 3, 6, 5));
    assert_eq!(columns(placement, 3), [0, 0, 1, 1, 2, 2]);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn no_staging_overflows(
        sides in any::<[u32; 4]>(),
        shifts in prop::array::uniform4(0..32_u32),
        (x, y) in any::<(i32, i32)>(),
        scale in any::<f64>(),
        resolution in prop_oneof![Just((0, 0)), Just((320, 200)), Just((1, 1))],
    ) {
        let [a, b, c, d] = [0, 1, 2, 3].map(|at| sides[at] >> shifts[at]);
        for script in [Size::new(c, d), Size::VGA] {
            let staging = Staging::new(Size::new(a, b), script, Point::new(x, y), scale);
            let placement = place(resolution, Rect::new(-32_768, 32_767, 16_384, 4096), staging);
            prop_assert!(placement.columns.sample(x, 16_384) < 16_384);
        }
    }
}

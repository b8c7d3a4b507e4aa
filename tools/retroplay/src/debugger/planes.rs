//! The views that show other pictures than the screen: pages, difference and planes.

use retroplay_engine::{
    Colours, Plane, PlaneRole, Point,
    show::{player::LayerStudy, scene::Framebuffer},
};

use super::{Pane, Subject, index_of, panel::Panel};
use crate::paint::{BLACK, Colour, ORANGE, RULE, SKY, Sheet, TINTS, WHITE, mix, pack};

const MOST_PANES: usize = 9;
/// Ages from which each colour of [`ramp`] holds, the youngest being the brightest.
const AGES: [(u8, &str); 7] = [
    (0, "this frame"),
    (1, "1"),
    (2, "2 to 3"),
    (4, "4 to 15"),
    (16, "16 to 63"),
    (64, "64 to 254"),
    (255, "more, or never"),
];

/// From dark to bright along viridis, which reads the same to any eye. `amount` is 0 to 255.
fn ramp(amount: u32) -> Colour {
    const STOPS: [Colour; 6] =
        [0x44_01_54, 0x41_44_87, 0x2a_78_8e, 0x22_a8_84, 0x7a_d1_51, 0xfd_e7_25];
    let along = amount * 5 * 256 / 255;
    mix(STOPS[along as usize / 256], STOPS[(along as usize / 256 + 1).min(5)], along % 256)
}

fn age_band(age: u8) -> usize {
    AGES.iter().rposition(|(from, _)| age >= *from).unwrap_or(0)
}

/// The colour of each value of a plane.
fn colours_of(plane: &Plane, layer: &LayerStudy) -> [Colour; 256] {
    let most = u32::from(plane.pixels.iter().copied().max().unwrap_or(0).max(1));
    std::array::from_fn(|value| match (plane.role, plane.colours) {
        (PlaneRole::Age, _) if value == 255 => RULE,
        (PlaneRole::Age, _) => ramp(255 - 51 * age_band(value as u8) as u32),
        (_, Colours::Palette) => pack(layer.frame.palette.colours()[value]),
        (_, Colours::Classes) if value == 0 => BLACK,
        (_, Colours::Classes) => {
            mix(TINTS[(value - 1) % TINTS.len()], BLACK, (value as u32 - 1) / 10 % 3 * 80)
        }
        _ => ramp((value as u32 * 255 / most).min(255)),
    })
}

/// The value of a plane at a pixel of the screen.
pub(super) fn value_at(
    subject: Subject<'_>,
    layer: &LayerStudy,
    plane: &Plane,
    pixel: Point,
) -> Option<u8> {
    let placement = subject.place(layer, plane.rect);
    let own = subject.picture.scene.layers[layer.drawn.layer].pixel_at(
        &placement,
        plane.rect.size(),
        pixel,
    )?;
    plane.pixels.get(index_of(own, plane.rect.size())).copied()
}

/// A plane, where its layer is on the screen.
fn pane(subject: Subject<'_>, layer: &LayerStudy, plane: &Plane, title: String) -> Pane {
    let (size, colours) = (subject.picture.screen.size, colours_of(plane, layer));
    let (staged, placement) =
        (&subject.picture.scene.layers[layer.drawn.layer], subject.place(layer, plane.rect));
    let (mut sheet, seen, own) =
        (Sheet::new(size), placement.rect.intersection(size.into()), plane.rect.size());
    let own_pixel = |x: i32, y: i32| staged.pixel_at(&placement, own, Point::new(x, y));
    let columns: Vec<i32> =
        (seen.x..seen.right()).filter_map(|x| Some(own_pixel(x, seen.y)?.x)).collect();
    for (y, row) in (seen.y..seen.bottom()).filter_map(|y| Some((y, own_pixel(seen.x, y)?.y))) {
        for (out, &column) in
            sheet.pixels[index_of(Point::new(seen.x, y), size)..].iter_mut().zip(&columns)
        {
            *out = plane
                .pixels
                .get(index_of(Point::new(column, row), own))
                .map_or(BLACK, |&value| colours[usize::from(value)]);
        }
    }
    Pane { title, sheet }
}

fn histogram(plane: &Plane) -> [usize; 256] {
    let mut counts = [0; 256];
    plane.pixels.iter().for_each(|&value| counts[usize::from(value)] += 1);
    counts
}

fn percent(part: usize, whole: usize) -> String {
    format!("{:.1}%", part as f64 * 100.0 / whole.max(1) as f64)
}

pub(super) fn pages(subject: Subject<'_>, panel: &mut Panel) -> Vec<Pane> {
    let is_page = |plane: &&Plane| plane.role != PlaneRole::Extra;
    let Some(layer) =
        subject.layers().rfind(|layer| layer.inspection.planes.iter().any(|plane| is_page(&plane)))
    else {
        panel.heading("Pages");
        panel.remark("This format keeps no pages between frames.");
        return vec![subject.plain_pane()];
    };
    let pane = |plane: &Plane| {
        let title = match plane.role {
            PlaneRole::ShownPage => "shown page".into(),
            PlaneRole::HiddenPage => "hidden page".into(),
            _ => {
                panel.heading("Frames since painted");
                let counts = histogram(plane);
                for (band, (first, name)) in AGES.iter().enumerate() {
                    let pixels = (0..=255)
                        .filter(|&age| age_band(age) == band)
                        .map(|age| counts[usize::from(age)]);
                    panel.key(
                        colours_of(plane, layer)[usize::from(*first)],
                        name,
                        percent(pixels.sum(), plane.pixels.len()),
                    );
                }
                "age of each shown pixel".into()
            }
        };
        pane(subject, layer, plane, title)
    };
    layer.inspection.planes.iter().filter(is_page).take(MOST_PANES).map(pane).collect()
}

pub(super) fn difference(subject: Subject<'_>, panel: &mut Panel) -> Vec<Pane> {
    panel.heading("Change from the frame before");
    let (now, mut pane) = (&subject.picture.screen, subject.plain_pane());
    let Some(before) = &subject.study.before else {
        panel.remark("This is the first frame.");
        return vec![pane];
    };
    let mut counts = [0; 3];
    for (at, (pixel, earlier)) in
        pane.sheet.pixels.iter_mut().zip(Sheet::of(before).pixels).enumerate()
    {
        let same_index = (now.pixels[at], now.owners[at]) == (before.pixels[at], before.owners[at]);
        let (kind, colour) = match (*pixel == earlier, same_index) {
            (true, _) => (0, mix(*pixel, BLACK, 190)),
            (false, false) => (1, mix(*pixel, ORANGE, 170)),
            (false, true) => (2, mix(*pixel, SKY, 170)),
        };
        counts[kind] += 1;
        *pixel = colour;
    }
    for (colour, name, count) in [
        (ORANGE, "repainted", counts[1]),
        (SKY, "palette only", counts[2]),
        (BLACK, "same", counts[0]),
    ] {
        panel.key(colour, name, percent(count, now.pixels.len()));
    }
    vec![pane]
}

pub(super) fn extras(subject: Subject<'_>, panel: &mut Panel) -> Vec<Pane> {
    let screen = &subject.picture.screen;
    let mut panes = vec![Pane { title: "picture".into(), ..subject.plain_pane() }];
    for layer in subject.layers() {
        let planes = layer.inspection.planes.iter().filter(|plane| plane.role == PlaneRole::Extra);
        for plane in planes.take((MOST_PANES - 1).saturating_sub(panes.len())) {
            panes.push(pane(subject, layer, plane, plane.name.to_string()));
            let (counts, colours) = (histogram(plane), colours_of(plane, layer));
            let mut values: Vec<usize> = (0..256).filter(|&value| counts[value] > 0).collect();
            panel.heading(&format!("{}: {} in use", plane.name, values.len()));
            values.sort_by_key(|&value| std::cmp::Reverse(counts[value]));
            values.truncate(4);
            values.sort_unstable();
            for value in values {
                panel.key(
                    colours[value],
                    &value.to_string(),
                    percent(counts[value], plane.pixels.len()),
                );
            }
        }
    }
    let several = subject.study.layers.len() > 1;
    let colour = |&owner: &u8| match owner {
        Framebuffer::UNCOVERED => RULE,
        _ if several => TINTS[usize::from(owner - 1) % TINTS.len()],
        _ => WHITE,
    };
    let title = if several { "layer of each pixel" } else { "transparency mask" };
    panel.heading(title);
    let count = |owner: u8| {
        percent(screen.owners.iter().filter(|&&known| known == owner).count(), screen.owners.len())
    };
    for layer in subject.study.layers.iter().take(TINTS.len()) {
        let owner = layer.drawn.layer as u8 + 1;
        panel.key(
            colour(&owner),
            subject.picture.scene.layers[layer.drawn.layer].name(),
            count(owner),
        );
    }
    panel.key(RULE, "not covered", count(Framebuffer::UNCOVERED));
    panes.push(Pane {
        title: title.into(),
        sheet: Sheet { size: screen.size, pixels: screen.owners.iter().map(colour).collect() },
    });
    panes
}

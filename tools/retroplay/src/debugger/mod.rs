//! The frame debugger. It draws what plugins annotate, and knows no format.

mod lens;
mod panel;
mod planes;
mod probe;
mod structure;
mod swatches;
mod timeline;

use clap::ValueEnum;
use retroplay_engine::{
    Point, Rect, Size,
    show::{
        Time,
        config::{Aspect, Filter},
        player::{LayerStudy, Picture, Study},
    },
};
pub(crate) use timeline::mark_name;

use self::{lens::Lens, panel::Panel, timeline::Timelines};
use crate::paint::{self, BACKDROP, Canvas, DIM, Font, PANEL, Sheet, TEXT, inset};

/// The side panel's width in characters.
const PANEL_COLUMNS: i32 = 31;
const MOST_ZOOM: f64 = 64.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum View {
    Structure,
    Motion,
    Pages,
    Difference,
    Planes,
    Palette,
}

/// One picture of a view, the size of the screen.
struct Pane {
    title: String,
    sheet: Sheet,
}

/// What a view is drawn from.
#[derive(Clone, Copy)]
struct Subject<'a> {
    picture: &'a Picture,
    study: &'a Study,
    chosen: Option<usize>,
}

impl<'a> Subject<'a> {
    /// The layers to explain: the chosen one, or else all that show.
    fn layers(self) -> impl DoubleEndedIterator<Item = &'a LayerStudy> + Clone {
        self.study.layers.iter().filter(move |layer| match self.chosen {
            Some(chosen) => layer.drawn.layer == chosen,
            None => !self.picture.scene.layers[layer.drawn.layer].hidden,
        })
    }

    /// Where a rectangle of a layer's clip is on the screen.
    fn place(self, layer: &LayerStudy, rect: Rect) -> retroplay_engine::Placement {
        let scene = &self.picture.scene;
        scene.layers[layer.drawn.layer].place(scene, layer.drawn.pose, rect)
    }

    fn plain_pane(self) -> Pane {
        Pane { title: String::new(), sheet: Sheet::of(&self.picture.screen) }
    }
}

/// The view that is on, and where the user is looking.
pub(crate) struct Debugger {
    pub(crate) view: Option<View>,
    /// The layer that keys act on.
    pub(crate) layer: Option<usize>,
    zoom: f64,
    /// The point of the screen, in shares of its sides, that is in the middle of each pane.
    focus: (f64, f64),
    /// Where things were last drawn, for the mouse.
    lenses: Vec<Lens>,
    timelines: Timelines,
}

impl Debugger {
    pub(crate) fn off() -> Self {
        Self {
            view: None,
            layer: None,
            zoom: 1.0,
            focus: (0.5, 0.5),
            lenses: Vec::new(),
            timelines: Timelines::default(),
        }
    }

    pub(crate) fn showing(view: View) -> Self {
        Self { view: Some(view), ..Self::off() }
    }

    /// Goes to the next view or the one before. Past either end it is off.
    pub(crate) fn cycle(&mut self, forward: bool) {
        let mut views: Vec<Option<View>> =
            View::value_variants().iter().copied().map(Some).chain([None]).collect();
        if !forward {
            views.reverse();
        }
        let current = views.iter().position(|view| *view == self.view).unwrap_or(0);
        self.view = views[(current + 1) % views.len()];
    }

    pub(crate) fn reset_zoom(&mut self) {
        (self.zoom, self.focus) = (1.0, (0.5, 0.5));
    }

    /// Zooms by notches of the wheel, keeping the pixel under the pointer where it is.
    pub(crate) fn zoom_at(&mut self, pointer: Point, notches: i32) {
        let Some(lens) = self.lenses.iter().find(|lens| lens.cell.contains(pointer)) else {
            return;
        };
        let zoom = (self.zoom * 1.5f64.powi(notches)).clamp(1.0, MOST_ZOOM);
        let under = lens.share_at(pointer);
        let keep = |under: f64, focus: f64| under + (focus - under) * self.zoom / zoom;
        self.focus = (keep(under.0, self.focus.0), keep(under.1, self.focus.1));
        self.zoom = zoom;
        self.relens();
    }

    /// Drags the picture by pixels of the window.
    pub(crate) fn pan(&mut self, dx: i32, dy: i32) {
        let Some(Lens { place, .. }) = self.lenses.first() else { return };
        self.focus.0 -= f64::from(dx) / f64::from(place.width);
        self.focus.1 -= f64::from(dy) / f64::from(place.height);
        self.relens();
    }

    /// Keeps the picture in its panes, and the lenses true for events that come before a redraw.
    fn relens(&mut self) {
        let margin = 0.5 / self.zoom;
        self.focus =
            (self.focus.0.clamp(margin, 1.0 - margin), self.focus.1.clamp(margin, 1.0 - margin));
        self.lenses.iter_mut().for_each(|lens| lens.aim(self.zoom, self.focus));
    }

    /// Where the timeline is in the window.
    pub(crate) fn timeline(&self) -> Rect {
        self.timelines.strip
    }

    /// The time of the nearest mark after this picture or before it, and what it marks.
    pub(crate) fn mark_beyond(
        &mut self,
        picture: &Picture,
        forward: bool,
    ) -> Option<(Time, String)> {
        self.timelines.mark_beyond(picture, self.layer, forward)
    }

    /// Fills the canvas with the view of a picture. `pointer` is where the probe is.
    pub(crate) fn draw(
        &mut self,
        canvas: &mut Canvas<'_>,
        picture: &Picture,
        aspect: Aspect,
        filter: Filter,
        pointer: Option<Point>,
    ) {
        let (Some(view), Some(study)) = (self.view, &picture.study) else { return };
        let subject = Subject { picture, study, chosen: self.layer };
        let (all, font) = (canvas.area, Font::for_window(canvas.area.size()));
        let (top, bottom) = (font.line() * 3 / 2, all.bottom() - timeline::height(font));
        let side = all.right() - (PANEL_COLUMNS + 2) * font.column();
        canvas.fill(all, BACKDROP);
        draw_heading(canvas, font, subject, view);
        self.timelines.draw(
            canvas,
            font,
            Rect::between(0, bottom, all.right(), all.bottom()),
            subject,
        );

        let side_area = Rect::between(side, top, all.right(), bottom);
        canvas.fill(side_area, PANEL);
        let mut panel = Panel::new(font, inset(side_area, font.column()));
        let stage = inset(Rect::between(0, top, side, bottom), font.column() / 2);
        let shape = paint::pixel_shape(picture.scene.pixel_shape, aspect);
        let (stage, swatches) = match view {
            View::Palette => swatches::split(stage),
            _ => (stage, Rect::default()),
        };
        let panes = match view {
            View::Structure | View::Motion => vec![structure::backdrop(subject, view)],
            View::Pages => planes::pages(subject, &mut panel),
            View::Difference => planes::difference(subject, &mut panel),
            View::Planes => planes::extras(subject, &mut panel),
            View::Palette => {
                vec![swatches::pane(subject, swatches::under(swatches, pointer), &mut panel)]
            }
        };
        self.lenses = lens::arrange(stage, panes.len(), picture.screen.size, shape, font);
        self.relens();
        let under = |lens: &Lens| pointer.and_then(|pointer| lens.pixel_at(pointer));
        let probed = self.lenses.iter().find_map(under);

        for (pane, lens) in panes.iter().zip(&self.lenses) {
            canvas.clipped(lens.title).text(
                font,
                Point::new(lens.title.x, lens.title.y),
                TEXT,
                &pane.title,
            );
            let canvas = &mut canvas.clipped(lens.cell);
            canvas.picture(
                &pane.sheet,
                lens.place,
                if filter == Filter::Smooth { Filter::Sharp } else { filter },
            );
            match view {
                View::Structure => {
                    structure::draw_structure(canvas, font, lens, subject, &mut panel)
                }
                View::Motion => structure::draw_motion(canvas, font, lens, subject, &mut panel),
                _ => {}
            }
            lens.draw_grid(canvas);
            probed.inspect(|&pixel| probe::mark(canvas, font, lens, subject, pixel));
        }
        if view == View::Palette {
            swatches::draw(canvas, font, swatches, subject, probed, pointer);
        }
        match probed {
            Some(pixel) => probe::describe(subject, pixel, &mut panel),
            None => probe::describe_frame(subject, view, &mut panel),
        }
        panel.draw(canvas);
    }
}

fn draw_heading(canvas: &mut Canvas<'_>, font: Font, subject: Subject<'_>, view: View) {
    let (picture, scene) = (subject.picture, &subject.picture.scene);
    let at = Point::new(font.column(), font.line() / 4);
    let at = canvas.text(font, at, paint::YELLOW, &format!("{view:?}  "));
    let position =
        format!("frame {} / {}  {}  ", picture.frame(), scene.frames - 1, picture.cursor.time);
    let at = canvas.text(font, at, TEXT, &position);
    let chosen = subject.chosen.and_then(|chosen| Some((chosen, scene.layers.get(chosen)?)));
    let name = chosen
        .map_or(scene.name.clone(), |(number, layer)| format!("layer {number}: {}", layer.name()));
    canvas.text(font, at, DIM, &name);
}

/// The point of a rectangle's middle.
fn middle(rect: Rect) -> Point {
    Point::new(
        rect.x.saturating_add_unsigned(rect.width / 2),
        rect.y.saturating_add_unsigned(rect.height / 2),
    )
}

/// The index of a pixel in a picture of that size.
fn index_of(pixel: Point, size: Size) -> usize {
    pixel.y as usize * size.width as usize + pixel.x as usize
}

//! Finds the few colours, and the mask, that paint a square best.
//!
//! Every such mode is a small k-means problem; the modes differ in which colours a pixel may pick.

use wide::f32x4;

use super::{
    colours::Colours,
    picture::{Patch, Pixel},
};

/// Colours to choose, and a mask with each pixel's pick.
pub(super) struct Fit<const COLOURS: usize> {
    pub(super) colours: [u8; COLOURS],
    pub(super) mask: u64,
    pub(super) error: u32,
}

/// A square with a vector for each run of four pixels and each channel.
pub(super) struct Runs<const RUNS: usize>([[f32x4; 3]; RUNS]);

type Centre = [f32; 3];

/// For a run, the colours that its pixels may pick, in the order of their codes in the mask.
type Menu<const PICKS: usize> = fn(run: usize) -> [[usize; 4]; PICKS];

const ROUNDS: usize = 3;
const TWO: Menu<2> = |_| [[0; 4], [1; 4]];
const FOUR: Menu<4> = |_| [[0; 4], [1; 4], [2; 4], [3; 4]];
const GROUPED: Menu<2> = |row| [[if row < 2 { 0 } else { 3 }; 4], [1, 1, 2, 2]];

impl<const RUNS: usize> Runs<RUNS> {
    pub(super) fn new<const N: usize>(patch: &Patch<N>) -> Self {
        let (runs, _) = patch.as_flattened().as_chunks::<4>();
        let channel =
            |run: usize, c: usize| f32x4::from_array(runs[run].map(|pixel| pixel[c].into()));
        Self(std::array::from_fn(|run| [channel(run, 0), channel(run, 1), channel(run, 2)]))
    }

    pub(super) fn two_colours(&self, palette: &Colours) -> Fit<2> {
        self.solve(self.spread(), TWO, palette)
    }

    pub(super) fn four_colours(&self, palette: &Colours) -> Fit<4> {
        self.solve(self.spread(), FOUR, palette)
    }

    /// Starts from the best two colours, which this mode can also paint, either way round.
    pub(super) fn grouped_colours(&self, two: &Fit<2>, palette: &Colours) -> Fit<4> {
        let [a, b] = two.colours.map(|index| centre(palette.get(index)));
        let one = self.solve([a, b, b, a], GROUPED, palette);
        let other = self.solve([b, a, a, b], GROUPED, palette);
        if one.error <= other.error { one } else { other }
    }

    /// Pixels that lie far apart. A square of no more colours than that gets them all.
    fn spread<const COLOURS: usize>(&self) -> [Centre; COLOURS] {
        let mean = |c: usize| self.0.iter().map(|run| run[c].reduce_add()).sum::<f32>();
        let mean = [0, 1, 2].map(|channel| mean(channel) / (4 * RUNS) as f32);
        let mut gaps = self.0.map(|run| distances(&run, &splat(mean)));
        let mut centres = [mean; COLOURS];
        for (taken, centre) in centres.iter_mut().enumerate() {
            let mut widest = -1.0;
            for (run, gaps) in self.0.iter().zip(&gaps) {
                for (lane, gap) in gaps.to_array().into_iter().enumerate() {
                    if gap > widest {
                        (widest, *centre) = (gap, run.map(|channel| channel.to_array()[lane]));
                    }
                }
            }
            for (run, gaps) in self.0.iter().zip(&mut gaps) {
                let to_centre = distances(run, &splat(*centre));
                *gaps = if taken == 0 { to_centre } else { gaps.min(to_centre) };
            }
        }
        centres
    }

    #[inline]
    fn solve<const COLOURS: usize, const PICKS: usize>(
        &self,
        mut centres: [Centre; COLOURS],
        menu: Menu<PICKS>,
        palette: &Colours,
    ) -> Fit<COLOURS> {
        for _ in 0..ROUNDS {
            let mut sums = [f32x4::ZERO; COLOURS];
            for (number, run) in self.0.iter().enumerate() {
                let menu = menu(number);
                let (picks, _) = pick(run, &centres, &menu);
                let [red, green, blue] = run.map(f32x4::to_array);
                for lane in 0..4 {
                    let pixel = f32x4::from_array([red[lane], green[lane], blue[lane], 1.0]);
                    sums[menu[picks[lane] as usize][lane]] += pixel;
                }
            }
            for (centre, sum) in centres.iter_mut().zip(sums) {
                let [red, green, blue, count] = sum.to_array();
                if count > 0.0 {
                    *centre = [red / count, green / count, blue / count];
                }
            }
        }

        let round = |value: f32| (value + 0.5) as i16;
        let colours = centres.map(|[r, g, b]| palette.nearest([round(r), round(g), round(b), 0]).0);
        let centres = colours.map(|index| centre(palette.get(index)));
        let mut fit = Fit { colours, mask: 0, error: 0 };
        for (number, run) in self.0.iter().enumerate() {
            let (picks, errors) = pick(run, &centres, &menu(number));
            fit.error += errors.reduce_add() as u32;
            for (lane, pick) in picks.into_iter().enumerate() {
                fit.mask |= (pick as u64) << ((4 * number + lane) * PICKS.ilog2() as usize);
            }
        }
        fit
    }
}

/// Each pixel's best pick from its menu, and its error.
#[inline]
fn pick<const PICKS: usize>(
    run: &[f32x4; 3],
    centres: &[Centre],
    menu: &[[usize; 4]; PICKS],
) -> ([f32; 4], f32x4) {
    let (mut picks, mut least) = (f32x4::ZERO, f32x4::splat(f32::MAX));
    for (code, offered) in menu.iter().enumerate() {
        let [a, b, c, d] = offered.map(|colour| centres[colour]);
        let channel = |at: usize| f32x4::from_array([a[at], b[at], c[at], d[at]]);
        let errors = distances(run, &[channel(0), channel(1), channel(2)]);
        picks = errors.simd_lt(least).select(f32x4::splat(code as f32), picks);
        least = least.fast_min(errors);
    }
    (picks.to_array(), least)
}

#[inline]
fn distances(a: &[f32x4; 3], b: &[f32x4; 3]) -> f32x4 {
    let (red, green, blue) = (a[0] - b[0], a[1] - b[1], a[2] - b[2]);
    red * red + green * green + blue * blue
}

#[inline]
fn splat(centre: Centre) -> [f32x4; 3] {
    centre.map(f32x4::splat)
}

#[inline]
fn centre([red, green, blue, _]: Pixel) -> Centre {
    [red.into(), green.into(), blue.into()]
}

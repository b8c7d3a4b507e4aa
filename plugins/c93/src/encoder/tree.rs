//! Finds squares that look alike, anywhere in a picture.
//!
//! A copy names its source by position, so a far source costs no more than a near one, and a page
//! is a code book of some 60,000 squares. This is a k-d tree over their rough looks.

use super::picture::{Picture, Pixel, Place};
use crate::layout::{HEIGHT, WIDTH};

/// The mean and three slopes of a square, for brightness and two hues.
type Look = [i16; 12];

/// The most squares in a leaf.
const LEAF: usize = 24;
/// How many squares decide where a branch is split.
const SPLIT_SAMPLES: usize = 12;

pub(super) struct Tree {
    nodes: Vec<Node>,
    squares: Vec<(Look, Place)>,
}

enum Node {
    /// The branch at or below the threshold is the next node.
    Split {
        axis: usize,
        threshold: i16,
        above: usize,
    },
    Leaf {
        start: usize,
        end: usize,
    },
}

impl Tree {
    /// Holds every `stride`th square of that side, but for those that repeat a neighbour.
    pub(super) fn new(picture: &Picture, side: usize, stride: usize) -> Self {
        let half = side / 2;
        let sums = cell_sums(picture.pixels(), half);
        let mut squares: Vec<(Look, Place)> = Vec::new();
        let mut above = [[i16::MIN; 12]; WIDTH];
        for y in 0..=HEIGHT - side {
            for x in (y % stride..=WIDTH - side).step_by(stride) {
                let cell = |dx, dy| sums[(y + dy) * WIDTH + x + dx];
                let look = look([cell(0, 0), cell(half, 0), cell(0, half), cell(half, half)]);
                if look != above[x] && (x < stride || look != above[x - stride]) {
                    squares.push((look, Place::new(x, y)));
                }
                above[x] = look;
            }
        }
        let mut tree = Self { nodes: Vec::new(), squares };
        tree.grow(0, tree.squares.len());
        tree
    }

    fn grow(&mut self, start: usize, end: usize) {
        let squares = &mut self.squares[start..end];
        let Some((axis, threshold)) = split(squares) else {
            return self.nodes.push(Node::Leaf { start, end: end.min(start + LEAF) });
        };
        let mut below = 0;
        for at in 0..squares.len() {
            let is_below = squares[at].0[axis] <= threshold;
            squares.swap(at, below);
            below += usize::from(is_below);
        }
        let node = self.nodes.len();
        self.nodes.push(Node::Split { axis, threshold, above: 0 });
        self.grow(start, start + below);
        self.nodes[node] = Node::Split { axis, threshold, above: self.nodes.len() };
        self.grow(start + below, end);
    }

    /// Offers the squares in the `leaves` leaves that lie nearest to `patch`.
    pub(super) fn search<const N: usize>(
        &self,
        patch: &[[Pixel; N]; N],
        leaves: usize,
        mut offer: impl FnMut(Place),
    ) {
        let mut cells = [[0; 4]; 4];
        for (at, pixel) in patch.as_flattened().iter().enumerate() {
            let cell = &mut cells[at / N / (N / 2) * 2 + at % N / (N / 2)];
            *cell = add(*cell, *pixel);
        }
        let look = look(cells);
        let mut passed = Vec::with_capacity(64);
        passed.push((0, 0));
        for _ in 0..leaves {
            let Some(nearest) = (0..passed.len()).min_by_key(|&at| passed[at]) else { return };
            let (gap, mut node): (i64, usize) = passed.swap_remove(nearest);
            loop {
                match self.nodes[node] {
                    Node::Split { axis, threshold, above } => {
                        let beyond = i64::from(look[axis]) - i64::from(threshold);
                        let other;
                        (node, other) =
                            if beyond > 0 { (above, node + 1) } else { (node + 1, above) };
                        passed.push((gap + beyond * beyond, other));
                    }
                    Node::Leaf { start, end } => {
                        self.squares[start..end].iter().for_each(|&(_, place)| offer(place));
                        break;
                    }
                }
            }
        }
    }
}

/// The axis along which the squares differ most, and their mean on it.
fn split(squares: &[(Look, Place)]) -> Option<(usize, i16)> {
    if squares.len() <= LEAF {
        return None;
    }
    let split_by_every = |step: usize| {
        let (mut count, mut sums, mut squared) = (0, [0_i64; 12], [0_i64; 12]);
        for (look, _) in squares.iter().step_by(step) {
            count += 1;
            for axis in 0..look.len() {
                sums[axis] += i64::from(look[axis]);
                squared[axis] += i64::from(look[axis]).pow(2);
            }
        }
        let spread = |&axis: &usize| squared[axis] * count - sums[axis].pow(2);
        let axis = (0..sums.len()).max_by_key(spread).filter(|axis| spread(axis) > 0)?;
        Some((axis, sums[axis].div_euclid(count) as i16))
    };
    split_by_every(squares.len() / SPLIT_SAMPLES).or_else(|| split_by_every(1))
}

/// For every pixel, the sum of the square of side `side`, a power of two, that starts there.
fn cell_sums(pixels: &[Pixel], side: usize) -> Vec<Pixel> {
    let mut sums = pixels.to_vec();
    for step in (0..side.ilog2()).flat_map(|power| [1 << power, WIDTH << power]) {
        for at in 0..sums.len() - step {
            sums[at] = add(sums[at], sums[at + step]);
        }
    }
    sums
}

#[inline]
fn add(a: Pixel, b: Pixel) -> Pixel {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2], 0]
}

/// From the sums of a square's four cells. The divisors give all axes about the same scale.
#[inline]
fn look(cells: [Pixel; 4]) -> Look {
    let axes = |[r, g, b, _]: Pixel| [(r + g + b) * 2 / 5, (r - b) / 2, (r - 2 * g + b) * 2 / 7];
    let [a, b, c, d] = [axes(cells[0]), axes(cells[1]), axes(cells[2]), axes(cells[3])];
    let mut look = [0; 12];
    for axis in 0..3 {
        let (a, b, c, d) = (a[axis], b[axis], c[axis], d[axis]);
        look[4 * axis..][..4].copy_from_slice(&[
            a + b + c + d,
            a - b + c - d,
            a + b - c - d,
            a - b - c + d,
        ]);
    }
    look
}

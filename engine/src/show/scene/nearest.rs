//! Finding the entry of a palette that looks most like a colour.

use crate::Rgb;

/// How much red, green and blue count for the eye.
const WEIGHTS: [f32; 3] = [2.0, 4.0, 3.0];
const LANES: usize = 8;

/// A palette, channel by channel, so that the search vectorises.
pub struct Nearest([[f32; 256]; 3]);

impl Nearest {
    /// Prepares to search the first 256 of `colours`.
    pub fn among(colours: &[Rgb]) -> Self {
        let value = |entry: usize, channel: usize| {
            colours.get(entry).map_or(1e6, |colour| colour[channel].into())
        };
        Self([0, 1, 2].map(|channel| std::array::from_fn(|entry| value(entry, channel))))
    }

    /// The first of the entries that are nearest to `wanted`.
    pub fn to(&self, wanted: Rgb) -> u8 {
        let wanted = wanted.map(f32::from);
        let mut distances = [0.0; 256];
        for (entry, distance) in distances.iter_mut().enumerate() {
            let term = |channel: usize| {
                WEIGHTS[channel] * (self.0[channel][entry] - wanted[channel]).powi(2)
            };
            *distance = term(0) + term(1) + term(2);
        }
        let lesser = |a: f32, b: f32| if b < a { b } else { a };
        let lanes = distances.as_chunks::<LANES>().0.iter();
        let least = lanes.fold([f32::MAX; LANES], |least, next| {
            std::array::from_fn(|lane| lesser(least[lane], next[lane]))
        });
        let least = least.into_iter().fold(f32::MAX, lesser);
        distances.iter().position(|&distance| distance == least).unwrap_or(0) as u8
    }
}

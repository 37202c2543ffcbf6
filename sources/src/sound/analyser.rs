//! From samples to the heights of bars.

use std::sync::Arc;

use realfft::num_complex::Complex;
use realfft::{RealFftPlanner, RealToComplex};

pub(super) const RATE: u32 = 32_000;
/// The frames of one picture, at 25 pictures a second.
pub(super) const HOP: usize = 1280;
const WINDOW: usize = 4096;
pub(super) const BANDS: usize = 24;
const LOWEST: f32 = 40.0;
const HIGHEST: f32 = 16_000.0;
/// The decibels from an empty bar to a full one.
const RANGE: f32 = 60.0;
/// How far bars and peaks fall in one picture, and for how many pictures a peak stays.
const BAR_FALL: f32 = 0.1;
const PEAK_FALL: f32 = 0.03;
const PEAK_HOLD: u8 = 10;

/// The lower edge of a band in hertz; that of band [`BANDS`] is the top of the last.
pub(super) fn edge(band: usize) -> f32 {
    LOWEST * (HIGHEST / LOWEST).powf(band as f32 / BANDS as f32)
}

/// Heights from 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Levels {
    pub bands: [f32; BANDS],
    pub peaks: [f32; BANDS],
    pub channels: [f32; 2],
}

pub(super) struct Analyser {
    fft: Arc<dyn RealToComplex<f32>>,
    hann: Vec<f32>,
    recent: Vec<f32>,
    input: Vec<f32>,
    bins: Vec<Complex<f32>>,
    holds: [u8; BANDS],
    levels: Levels,
}

impl Analyser {
    pub fn new() -> Self {
        let fft = RealFftPlanner::new().plan_fft_forward(WINDOW);
        let hann = (0..WINDOW)
            .map(|at| {
                (std::f32::consts::PI * at as f32 / WINDOW as f32)
                    .sin()
                    .powi(2)
            })
            .collect();
        let (recent, input, bins) = (
            vec![0.0; WINDOW],
            fft.make_input_vec(),
            fft.make_output_vec(),
        );
        Self {
            fft,
            hann,
            recent,
            input,
            bins,
            holds: [0; BANDS],
            levels: Levels::default(),
        }
    }

    /// Takes [`HOP`] frames of 16-bit little-endian stereo.
    pub fn hear(&mut self, bytes: &[u8]) -> Levels {
        let mut loudest = [0.0_f32; 2];
        self.recent.drain(..bytes.len() / 4);
        for &[a, b, c, d] in bytes.as_chunks().0 {
            let [left, right] =
                [[a, b], [c, d]].map(|sample| f32::from(i16::from_le_bytes(sample)) / 32768.0);
            loudest = [loudest[0].max(left.abs()), loudest[1].max(right.abs())];
            self.recent.push((left + right) / 2.0);
        }
        for ((input, sample), weight) in self.input.iter_mut().zip(&self.recent).zip(&self.hann) {
            *input = sample * weight;
        }
        // It fails only for buffers of another length than it made.
        let _ = self.fft.process(&mut self.input, &mut self.bins);

        let Levels {
            bands,
            peaks,
            channels,
        } = &mut self.levels;
        let bin = |band| (edge(band) * WINDOW as f32 / RATE as f32).ceil() as usize;
        for band in 0..BANDS {
            let power: f32 = self.bins[bin(band)..bin(band + 1)]
                .iter()
                .map(Complex::norm_sqr)
                .sum();
            // A full-scale sine gives a quarter of the window's length under a Hann window.
            bands[band] = height(power.sqrt() * 4.0 / WINDOW as f32).max(bands[band] - BAR_FALL);
            self.holds[band] = if bands[band] >= peaks[band] {
                PEAK_HOLD
            } else {
                self.holds[band].saturating_sub(1)
            };
            peaks[band] = bands[band].max(
                peaks[band]
                    - if self.holds[band] == 0 {
                        PEAK_FALL
                    } else {
                        0.0
                    },
            );
        }
        *channels = [0, 1].map(|side| height(loudest[side]).max(channels[side] - BAR_FALL));
        self.levels
    }
}

fn height(amplitude: f32) -> f32 {
    (1.0 + 20.0 * amplitude.log10() / RANGE).clamp(0.0, 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tone_peaks_in_its_band_and_all_falls_in_silence() {
        for hertz in [100.0, 1000.0, 9000.0] {
            let sample = |at: usize| {
                ((at as f32 * hertz / RATE as f32 * std::f32::consts::TAU).sin() * 16_000.0) as i16
            };
            let left_only: Vec<u8> = (0..HOP * 4)
                .flat_map(|at| [sample(at), 0])
                .flat_map(i16::to_le_bytes)
                .collect();
            let mut analyser = Analyser::new();
            let levels = left_only
                .chunks(HOP * 4)
                .map(|hop| analyser.hear(hop))
                .collect::<Vec<_>>()[3];
            let loudest = (0..BANDS)
                .max_by(|&a, &b| levels.bands[a].total_cmp(&levels.bands[b]))
                .unwrap();
            assert!(
                (edge(loudest)..edge(loudest + 1)).contains(&hertz),
                "{hertz} Hz peaks in band {loudest}"
            );
            assert!(levels.channels[0] > 0.85 && levels.channels[1] == 0.0);
            assert!((0..60).any(|_| analyser.hear(&[0; HOP * 4]) == Levels::default()));
        }
    }
}

//! The blur that makes the glow around lit phosphor.

/// In image pixels.
const BLUR_RADIUS: usize = 3;
const BOX_WIDTH: usize = 2 * BLUR_RADIUS + 1;
/// How many rows light can spread. Each of the two passes may also carry it past the end of a row.
pub const GLOW_REACH: usize = 2 * (BLUR_RADIUS + 1);

/// Two box blurs each way, which is near enough to a bell curve. `light` holds rows of `width`.
///
/// Light at the end of a row would spread into the next, but the margins of a faceplate are dark.
pub fn blur(light: &[f32], width: usize) -> Vec<f32> {
    let mut blurred = light.to_vec();
    for _ in 0..2 {
        blurred = box_blur(&blurred, 1);
        blurred = box_blur(&blurred, width);
    }
    blurred
}

/// Averages each value with its neighbours, which are `stride` apart.
fn box_blur(light: &[f32], stride: usize) -> Vec<f32> {
    let mut sums = vec![0.0; light.len()];
    for step in 0..=BLUR_RADIUS {
        let offset = step * stride;
        // Both loops add the centre, so each adds half of it.
        let share = if offset == 0 { 0.5 } else { 1.0 };
        let weight = share / BOX_WIDTH as f32;
        for (sum, later) in sums.iter_mut().zip(light.iter().skip(offset)) {
            *sum += later * weight;
        }
        for (sum, earlier) in sums.iter_mut().skip(offset).zip(light) {
            *sum += earlier * weight;
        }
    }
    sums
}

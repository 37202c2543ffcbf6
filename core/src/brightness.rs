//! A brightness as users write it, in the config, in a script or on the command line.

const DIM_LEVEL: f32 = 0.5;

/// Reads `off`, `dim`, `full`, a share such as `0.4` or a percentage, as a level from 0 to 1.
///
/// ```
/// use vfdash_core::parse_brightness;
///
/// assert_eq!(parse_brightness("dim"), Ok(0.5));
/// assert_eq!(parse_brightness("25%"), Ok(0.25));
/// assert!(parse_brightness("2").is_err());
/// ```
pub fn parse_brightness(text: &str) -> Result<f32, String> {
    let level = match text {
        "off" => Some(0.0),
        "dim" => Some(DIM_LEVEL),
        "full" => Some(1.0),
        _ => parse_share(text),
    };
    match level {
        Some(level) if (0.0..=1.0).contains(&level) => Ok(level),
        _ => Err(format!(
            "`{text}` is no brightness; use off, dim, full, 0 to 1, or 0% to 100%"
        )),
    }
}

fn parse_share(text: &str) -> Option<f32> {
    let Some(percent) = text.strip_suffix('%') else {
        return text.parse().ok();
    };
    let percent: f32 = percent.trim().parse().ok()?;
    Some(percent / 100.0)
}

// The format of what plays, as in FLAC 24/96.
if media.status != "playing" { return; }

let lines = media_format();
if lines.is_empty() { return; }

column([
    marquee(lines[0]).size(8, 16, 20, 34).align("center"),
    if lines.len() > 1 { marquee(lines[1]).size(8, 12, 16, 20).align("center") },
]).spread().priority("foreground")

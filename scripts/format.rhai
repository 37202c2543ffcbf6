// The format of what plays, as in FLAC 24/96.
if media.status != "playing" { return; }

let lines = media_format();
if lines.is_empty() { return; }

let sizes = by_size([8, 8], [16, 12], [if panel.width < 192 { 20 } else { 34 }, 16]);
column(lines.map(|line, index| marquee(line).size(sizes[index]).align("center")))
    .gap(by_size(0, 1, 4))
    .valign(by_size("top", "middle"))
    .priority("foreground")

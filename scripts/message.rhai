// Pops up for `vfdash notify TEXT`. Every panel has this screen.
let words = marquee(message.text).fit().align("center");
if panel.cells {
    let needs_rows = panel.lines > 1 && message.text.len() > panel.width;
    words = if needs_rows { text(message.text).wrap() } else { words.valign("middle") };
} else if message.text.len() > 18 {
    words = marquee(message.text).font("large", by_size(16, 20)).valign("middle");
    if panel.lines >= 8 { words = text(message.text).size(16, 16, 16, 20).wrap(); }
}

words.indicator("message").on_change(message.count)

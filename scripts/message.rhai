// Pops up for `vfdash notify TEXT`. Every panel has this screen.
let words = marquee(message.text).fit().align("center");
if message.text.len() > 18 { words = marquee(message.text).font("large"); }

words.indicator("message").on_change(message.count)

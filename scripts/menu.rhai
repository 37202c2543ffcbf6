// Kodi's window and focused item, while someone moves through its menus.
if menu.item == "" { return; }

let item = marquee(menu.item).size(by_size(8, 16, if panel.width < 192 { 20 } else { 26 }));
let title = marquee(menu.title).size(by_size(8, 8, 12));
let page = if panel.segments { item } else { column([title, if panel.lines >= 4 { divider() }, item]) };
if panel.lines >= 4 { page = page.gap(by_size(0, 2, 6)).valign("middle"); }
page.priority(if menu.active { "alert" } else { "background" })

// Kodi's window and focused item, while someone moves through its menus.
if menu.item == "" { return; }

let item = marquee(menu.item).size(8, 16, 20, 26);
let title = marquee(menu.title).size(8, 8, 16);
let page = if panel.segments { item } else { column([title, if panel.lines >= 4 { divider() }, item]).spread() };
page.priority(if menu.active { "alert" } else { "background" })

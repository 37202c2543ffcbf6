// A screen for vfdash. Save the file, and the panel follows.
//
// `vfdash state` lists the data that you can read, and `vfdash studio` shows
// the screen on every kind of panel while you work.

// To stay out of sight, return nothing:
// if media.status == "playing" { return; }

// The last expression is the screen.
column([
    marquee(`Hello from ${system.host}`),
    row([text("CPU"), bar(cpu.load).height(7)]),
])
// .priority("foreground")   shows it in place of ordinary screens
// .on_change(volume.level)  makes it a pop-up

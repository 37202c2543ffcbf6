//! What scripts can do.

use std::fs::File;
use std::time::Duration;

use image::codecs::gif::GifEncoder;
use image::{Delay, Frame, Rgba, RgbaImage};

use crate::support::simulation::glass_of;
use crate::support::test_env::TestEnv;

/// The text that a script shows on the HP.
fn shown_text(script: &str) -> String {
    glass_of("hp53131a", script).text[0].trim().into()
}

#[test]
fn the_root_gets_the_panel_from_its_top_left() {
    let glass = glass_of("dm140gink", r##"bitmap(["#.", ".#"])"##);
    assert!(glass.picture.to_string().starts_with(&format!(
        "#{0}\n.#{1}\n{0}.\n",
        ".".repeat(111),
        ".".repeat(110)
    )));
}

#[test]
fn the_small_digits_are_transliterated() {
    let glass =
        |words: &str| glass_of("tf5100", &format!("text(1).small_digits(\"{words}\")")).text;
    assert_eq!(glass("Жук"), glass("Zhuk"));
}

#[test]
fn unknowns_pass_through_sums_fields_and_widgets() {
    assert_eq!(
        shown_text("text(percent(plugin.none.deep[3] * 2 + 1.5))"),
        "--"
    );
    assert_eq!(
        shown_text("text(`A${round(-plugin.none)}${cpu.cores[99]}B`)"),
        "AB"
    );
    assert_eq!(shown_text("text(round(3) + round(0.6))"), "4");
    assert_eq!(
        shown_text(
            "for day in plugin.none.days { state.n = 9 } state.n += 1; text(if !plugin.none { state.n })"
        ),
        "1"
    );
}

#[test]
fn a_widget_shows_an_unknown_as_it_shows_nothing() {
    for (unknown, empty) in [
        ("text(())", r#"text("")"#),
        ("marquee(())", r#"marquee("")"#),
        ("digits(())", r#"digits("")"#),
        ("bar(())", "bar(0)"),
        ("vbar(())", "vbar(0)"),
        ("bars(())", "bars([])"),
        ("graph(())", "graph([])"),
        ("bitmap(())", "bitmap([])"),
        ("icon(())", "bitmap([])"),
        ("row(())", "row([])"),
        ("column([(), text(1)])", "column([text(1)])"),
    ] {
        // The bar shows that the screen was drawn, and where the widget ends.
        let picture = |widget| glass_of("mdm166a", &format!("row([{widget}, bar(1)])")).picture;
        assert!(!picture(unknown).is_dark(), "{unknown}");
        assert_eq!(picture(unknown), picture(empty), "{unknown}");
    }
    let graph = glass_of("mdm166a", "graph([1, (), 1])").picture;
    assert_eq!(
        [93, 94, 95].map(|x| graph.get(x, 0)),
        [true, false, true],
        "{graph}"
    );
}

#[test]
fn numbers_and_texts_do_what_a_beginner_expects() {
    assert_eq!(
        shown_text(r#"text(`${0.1 + 0.2} ${sqrt(16)} ` + 1e3)"#),
        "0.3 4 1000"
    );
    assert_eq!(
        shown_text(r#"text(percent(" 0.5") + " b ".trim() + media.artist.replace("Low ", ""))"#),
        "50%BTIDE"
    );
}

#[test]
fn every_call_of_a_chain_draws_on_the_canvas() {
    let glass = glass_of(
        "mdm166a",
        "let c = canvas(9, 1); c.pixel(0, 0).pixel(2, 0); c.pixel(4, 0); row([c, animation([c])])",
    );
    assert!(glass.picture.to_string().starts_with("#.#.#......#.#.#."));
}

#[test]
fn check_tries_a_script_on_a_state_file() {
    let env = TestEnv::new();
    env.write("a.rhai", "text(celsius(plugin.t))");
    env.write("s.json", r#"{"plugin": {"t": "warm"}}"#);
    env.run("vfdash check a.rhai").succeeds();
    env.run("vfdash check a.rhai s.json")
        .fails_with("must be a number, not text");
}

#[test]
fn data_is_reachable_from_functions_and_closures_and_can_be_shadowed() {
    assert_eq!(shown_text("fn now() { time.hour } text(now())"), "18");
    assert_eq!(shown_text("text([1].map(|it| it + time.hour)[0])"), "19");
    assert_eq!(shown_text("let time = 5; text(time)"), "5");
    assert_eq!(shown_text("text(`${panel.width} ${panel.height}`)"), "12 1");
}

#[test]
fn outside_text_is_never_run_or_formatted() {
    let mut simulation = TestEnv::new().simulate("hp53131a", "text(`${media.title}`)");
    simulation.data().set("media.title", "${1+1}%H");
    simulation.run_until(Duration::ZERO).unwrap();
    assert_eq!(
        simulation.glass().picture,
        glass_of("hp53131a", r#"text("$" + "{1+1}%H")"#).picture
    );
}

#[test]
fn state_and_history_last_across_runs_and_reloads_and_options_come_from_the_config() {
    let env = TestEnv::new();
    env.write_config("[options.simulated]\nstep = 10");
    let script = concat!(
        "state.sum = (state.sum ?? 0) + options.step; ",
        r#"text(`${state.sum} ${history("a", 1).len()}`)"#,
    );
    let mut simulation = env.simulate("hp53131a", script);
    simulation.run_until(Duration::from_secs(2)).unwrap();
    assert_eq!(simulation.glass().text[0].trim(), "30 3");
    env.write("simulated.rhai", format!("{script} // saved again"));
    simulation.reload();
    simulation.run_until(Duration::from_secs(2)).unwrap();
    assert_eq!(simulation.glass().text[0].trim(), "40 3");
}

#[test]
fn a_history_keeps_its_past_while_the_script_looks_away() {
    let script = r#"if every(1) % 10 < 3 { text(history("a", 1).len()) } else { text("-") }"#;
    let mut simulation = TestEnv::new().simulate("hp53131a", script);
    simulation.run_until(Duration::from_secs(2)).unwrap();
    assert_eq!(simulation.glass().text[0].trim(), "3");
    simulation.run_until(Duration::from_secs(10)).unwrap();
    assert!(simulation.glass().text[0].trim().parse::<u32>().unwrap() > 3);
}

#[test]
fn a_script_runs_again_only_when_what_it_read_changes() {
    let mut simulation = TestEnv::new().simulate(
        "hp53131a",
        r#"state.runs = (state.runs ?? 0) + 1; row([text(state.runs), clock(" %M")])"#,
    );
    simulation.data().set("cpu.load", 0.9);
    simulation.run_until(Duration::from_secs(150)).unwrap();
    assert_eq!(simulation.glass().text[0].trim(), "3 32");
}

#[test]
fn icons_follow_the_data_unless_a_script_sets_them() {
    assert!(glass_of("mdm166a", "text(1)").is_lit("play"));
    let glass = glass_of(
        "mdm166a",
        concat!(
            r#"row([text(1).indicator("play", false).indicator("dvd")])"#,
            r#".level("volume", ()).brightness(0.4)"#,
        ),
    );
    assert!(!glass.is_lit("play") && !glass.is_lit("bar_1") && glass.brightness == 0.5);
}

#[test]
fn misspellings_name_the_nearest_and_the_place() {
    for (script, expected) in [
        (
            "\n  marqee(1)",
            "simulated.rhai:2:3: unknown function `marqee`; \
             did you mean `marquee`?\n  2 |   marqee(1)",
        ),
        ("text(1).hilight()", "did you mean `highlight`?"),
        (
            "text(media.titel)",
            "unknown field of media `titel`; did you mean `title`?",
        ),
        ("text(meda.title)", "did you mean `media`?"),
        (r#"text(1).indicator("paly", true)"#, "did you mean `play`?"),
        (r#"text(1).font("tini")"#, "did you mean `tiny`?"),
        (r#"icon("speakr")"#, "did you mean `speaker`?"),
        (r#"bar(1).style("block")"#, "did you mean `blocks`?"),
        (
            r#"bar("half")"#,
            "`fraction` in bar(fraction) must be a number, not text",
        ),
        ("row(text(1), text(2))", "write it as row(children)"),
        ("fn f() {\n bar([]) }\nf()", "simulated.rhai:2:2:"),
        ("\"words\"", "must end in a widget"),
        ("text(“a”)", "use straight quotes"),
        ("text('hello')", "double quotes"),
        (
            "fn f() { state.n } text(f())",
            "cannot see the variable `state`",
        ),
        (
            "const W = 5; fn f() { W } text(f())",
            "cannot see the variable `W`",
        ),
        ("if plugin.door { text(1) }", "add `?? false`"),
    ] {
        let problems = TestEnv::new()
            .simulate("mdm166a", script)
            .problems()
            .concat();
        assert!(problems.contains(expected), "{script}: {problems}");
    }
}

#[test]
fn imports_and_images_come_from_two_folders_and_no_other() {
    let env = TestEnv::new();
    env.write(
        "vfdash/scripts/lib/shared.rhai",
        "import \"inner\" as inner;\nfn hello() { text(inner::WORD) }",
    );
    env.write(
        "vfdash/scripts/lib/inner.rhai",
        "export const WORD = \"HELLO\";",
    );
    env.write(
        "work/a.rhai",
        "import \"lib/shared\" as common; common::hello()",
    );
    assert_eq!(
        env.run("vfdash render work/a.rhai --panel tf5100")
            .succeeds()
            .trim(),
        "HELLO"
    );

    let secret = env.write("secret.rhai", "fn f() { text(1) }");
    std::os::unix::fs::symlink(&secret, env.path("work/link.rhai")).unwrap();
    for script in [
        "import \"../secret\" as s;",
        &format!("import \"{secret}\" as s;"),
        "import \"link\" as s;",
        "image(\"../none.png\")",
    ] {
        env.write("work/a.rhai", script);
        env.run("vfdash check work/a.rhai")
            .fails_with("is outside the script's own folder");
    }
    for (script, advice) in [
        ("import \"lib/shared\" as p; p.hello()", "write `p::`"),
        ("import \"lib/shared\"; hello()", "is in a module"),
    ] {
        env.write("work/a.rhai", script);
        env.run("vfdash check work/a.rhai").fails_with(advice);
    }
    env.write("work/bad.rhai", "fn f() {\n  txet(1)\n}");
    env.write("work/a.rhai", "import \"bad\" as bad; bad::f()");
    env.run("vfdash check work/a.rhai")
        .fails_with("bad.rhai:2:3: unknown function `txet`");
}

/// A black picture of 4 by 2 pixels, with one white column.
fn image_with_column(lit: u32) -> RgbaImage {
    const WHITE: Rgba<u8> = Rgba([255; 4]);
    const BLACK: Rgba<u8> = Rgba([0, 0, 0, 255]);
    RgbaImage::from_fn(4, 2, |x, _| if x == lit { WHITE } else { BLACK })
}

#[test]
fn a_png_shows_and_a_gif_moves() {
    let env = TestEnv::new();
    image_with_column(2).save(env.path("a.png")).unwrap();
    assert!(
        env.simulate("mdm166a", "image(\"a.png\")")
            .glass()
            .picture
            .to_string()
            .starts_with("..#...")
    );
    let delay = Delay::from_numer_denom_ms(500, 1);
    let frames = [0, 3].map(|x| Frame::from_parts(image_with_column(x), 0, 0, delay));
    let gif = File::create(env.path("a.gif")).unwrap();
    GifEncoder::new(gif).encode_frames(frames).unwrap();
    let mut simulation = env.simulate("mdm166a", "image(\"a.gif\")");
    assert!(simulation.glass().picture.get(0, 0));
    simulation.run_until(Duration::from_millis(600)).unwrap();
    assert!(simulation.glass().picture.to_string().starts_with("...#.."));
    env.write("a.png", "not a picture");
    assert!(
        env.simulate("mdm166a", "image(\"a.png\")").problems()[0]
            .contains("not a usable PNG or GIF")
    );
}

//! Saving files under a running vfdash.

use std::fs::{create_dir_all, remove_dir_all, remove_file, rename};

use crate::support::wire::Watch;
use crate::support::{Rig, binary, until_seen};

fn saying(words: &str) -> String {
    format!("text(\"{words}\")")
}

#[test]
fn every_way_of_saving_loads_and_no_backup_does() {
    let rig = Rig::new();
    let script = rig.write("own/clock.rhai", saying("FIRST"));
    let (process, mut wire) = rig.display("hp53131a", "own");
    wire.reads("FIRST");
    for name in [
        ".clock.rhai.swp",
        "clock.rhai~",
        "#clock.rhai#",
        ".#clock.rhai",
        "clock.rhai.tmp",
        "4913",
    ] {
        rig.write(
            &format!("own/{name}"),
            format!("{}.priority(\"alert\")", saying("BACKUP")),
        );
    }
    for words in ["ONE", "TWO", "THREE"] {
        rename(rig.write("own/new.tmp", saying(words)), &script).unwrap();
        wire.reads(words);
    }
    rename(&script, rig.path("own/clock.rhai.bak")).unwrap();
    rig.write("own/clock.rhai", saying("ANEW"));
    wire.reads("ANEW");
    rig.write("own/clock.rhai", saying("IN PLACE"));
    wire.reads("IN PLACE");
    remove_dir_all(rig.path("own")).unwrap();
    process.logs("unknown screen `own`");
    rig.write("own/other.rhai", saying("BACK"));
    wire.reads("BACK");
    assert_eq!(
        process.log().matches("error").count(),
        1,
        "{}",
        process.log()
    );
}

#[test]
fn a_linked_script_follows_its_target() {
    let rig = Rig::new();
    std::os::unix::fs::symlink(
        rig.write("dotfiles/a.rhai", saying("ONE")),
        rig.path("a.rhai"),
    )
    .unwrap();
    let (_process, mut wire) = rig.display("hp53131a", "a.rhai");
    wire.reads("ONE");
    rename(
        rig.write("dotfiles/tmp", saying("TWO")),
        rig.path("dotfiles/a.rhai"),
    )
    .unwrap();
    wire.reads("TWO");
}

#[test]
fn a_broken_save_keeps_the_last_good_screen_alive_and_the_next_good_one_recovers() {
    let rig = Rig::new();
    rig.write("a.rhai", "text(`GOOD ${every(0.1) % 2}`)");
    let (process, mut wire) = rig.display("hp53131a", "a.rhai");
    wire.reads("GOOD 0");
    for (broken, message) in [
        ("\ntext(1 +* 2)", "a.rhai:2:9: "),
        ("\n\n  bar(\"x\")", "a.rhai:3:3: "),
        ("loop { }", "passed the limit"),
    ] {
        rig.write("a.rhai", broken);
        assert!(process.logs(message).contains(broken.trim()));
        ["GOOD 1", "GOOD 0", "GOOD 1"]
            .iter()
            .for_each(|words| wire.reads(words));
        assert_eq!(process.log().matches(message).count(), 1);
    }
    remove_file(rig.path("a.rhai")).unwrap();
    process.logs("a.rhai: cannot be read");
    wire.reads("GOOD 0");
    rig.write("a.rhai", saying("MENDED"));
    wire.reads("MENDED");
}

#[test]
fn the_config_reloads_under_every_spelling_of_its_path() {
    for path in ["vfdash.toml", "./vfdash.toml", "../conf/vfdash.toml"] {
        let rig = Rig::new();
        let config = |word| {
            rig.write(
                "conf/vfdash.toml",
                format!("screens = [\"a.rhai\"]\noptions.a.word = \"{word}\""),
            )
        };
        config("ONE");
        rig.write("conf/a.rhai", "text(options.word)");
        let arguments = [
            "run",
            "--config",
            path,
            "--panel",
            "hp53131a:virtual",
            "--wire",
            "../logs/w",
        ];
        let process = rig.spawn(
            rig.command(binary(), &arguments)
                .current_dir(rig.path("conf")),
        );
        let mut wire = crate::support::wire::Wire::new("hp53131a", rig.path("logs/w"));
        wire.reads("ONE");
        rig.write("conf/vfdash.toml", "screns = []");
        process.logs("did you mean `screens`?");
        wire.reads("ONE");
        config("TWO");
        wire.reads("TWO");
    }
}

#[test]
fn a_config_and_scripts_folder_that_appear_later_are_picked_up() {
    let rig = Rig::new();
    remove_dir_all(rig.path("vfdash")).unwrap();
    let (_process, mut wire) = rig.display("hp53131a", "");
    wire.until(|glass| glass.text[0].contains(':'));
    create_dir_all(rig.path("vfdash/scripts")).unwrap();
    rig.write(
        "vfdash/scripts/mine.rhai",
        "text(options.word ?? \"MINE\").priority(\"foreground\")",
    );
    wire.reads("MINE");
    rig.config("options.mine.word = \"SET\"");
    wire.reads("SET");
    remove_file(rig.path("vfdash/scripts/mine.rhai")).unwrap();
    wire.until(|glass| glass.text[0].contains(':'));
}

#[test]
fn themes_modules_and_images_reload_and_broken_ones_keep_the_last_good() {
    let rig = Rig::new();
    let save_dot = |x| {
        image::GrayImage::from_fn(4, 1, |across, _| image::Luma([255 * u8::from(across == x)]))
            .save(rig.path("a.png"))
            .unwrap()
    };
    let expected = |dots: &str, word: &str, font: &str| {
        format!("row([bitmap([\"{dots}\"]), text(\"{word}\").font(\"{font}\")])")
    };
    save_dot(0);
    rig.write("module.rhai", "fn word() { \"one\" }");
    rig.write(
        "a.rhai",
        "import \"module\" as own; row([image(\"a.png\"), text(own::word())])",
    );
    rig.write("vfdash/themes/base.toml", "fonts.normal = \"bold\"");
    rig.write("vfdash/themes/mine.toml", "extends = \"base\"");
    let (process, mut wire) = rig.display("mdm166a", "a.rhai --theme mine");
    wire.shows(&expected("#...", "one", "bold"));
    rig.write("vfdash/themes/base.toml", "fonts.normal = \"mono\"");
    wire.shows(&expected("#...", "one", "mono"));
    rig.write("module.rhai", "fn word() { \"two\" }");
    wire.shows(&expected("#...", "two", "mono"));
    save_dot(2);
    wire.shows(&expected("..#.", "two", "mono"));
    for (file, message) in [
        ("vfdash/themes/base.toml", "base.toml:1:"),
        ("a.png", "not a usable PNG"),
        ("module.rhai", "module.rhai:1:"),
    ] {
        rig.write(file, "= broken");
        process.logs(message);
        wire.shows(&expected("..#.", "two", "mono"));
    }
}

#[test]
fn a_lone_latin_1_byte_shows_with_one_warning_for_its_file() {
    let rig = Rig::new();
    rig.config("");
    rig.write("a.rhai", saying("plain"));
    let (process, mut wire) = rig.display("mdm166a", "a.rhai");
    wire.shows(&saying("plain"));
    rig.write("a.rhai", b"\n\ntext(\"21\xB0\" + (options.unit ?? \"\"))");
    wire.shows(&saying("21°"));
    rig.write("vfdash/config.toml", b"\n[options.a]\nunit = \" \xB0C\"");
    wire.shows(&saying("21° °C"));
    let log = until_seen(
        || process.log(),
        |log| log.matches("Windows-1252").count() == 2,
    );
    assert!(
        log.contains("a.rhai:3") && log.contains("config.toml:3"),
        "{log}"
    );
}

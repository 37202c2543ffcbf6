//! Saving files under a running vfdash.

use std::fs::{create_dir_all, remove_dir_all, remove_file, rename};

use image::{GrayImage, Luma};

use crate::support::observed_panel::ObservedPanel;
use crate::support::paths::vfdash_binary;
use crate::support::test_env::TestEnv;
use crate::support::wait::wait_for;
use crate::support::wire_log::WireLogReader;

fn text_script(words: &str) -> String {
    format!("text(\"{words}\")")
}

#[test]
fn every_way_of_saving_loads_and_no_backup_does() {
    let env = TestEnv::new();
    let script = env.write("own/clock.rhai", text_script("FIRST"));
    let (process, mut wire) = env.start_panel("hp53131a", "own");
    wire.wait_for_text("FIRST");
    for name in [
        ".clock.rhai.swp",
        "clock.rhai~",
        "#clock.rhai#",
        ".#clock.rhai",
        "clock.rhai.tmp",
        "4913",
    ] {
        env.write(
            &format!("own/{name}"),
            format!("{}.priority(\"alert\")", text_script("BACKUP")),
        );
    }
    for words in ["ONE", "TWO", "THREE"] {
        rename(env.write("own/new.tmp", text_script(words)), &script).unwrap();
        wire.wait_for_text(words);
    }
    rename(&script, env.path("own/clock.rhai.bak")).unwrap();
    env.write("own/clock.rhai", text_script("ANEW"));
    wire.wait_for_text("ANEW");
    env.write("own/clock.rhai", text_script("IN PLACE"));
    wire.wait_for_text("IN PLACE");
    remove_dir_all(env.path("own")).unwrap();
    process.wait_for_log("unknown screen `own`");
    env.write("own/other.rhai", text_script("BACK"));
    wire.wait_for_text("BACK");
    assert_eq!(
        process.log().matches("error").count(),
        1,
        "{}",
        process.log()
    );
}

#[test]
fn a_linked_script_follows_its_target() {
    let env = TestEnv::new();
    let target = env.write("dotfiles/a.rhai", text_script("ONE"));
    std::os::unix::fs::symlink(target, env.path("a.rhai")).unwrap();
    let (_process, mut wire) = env.start_panel("hp53131a", "a.rhai");
    wire.wait_for_text("ONE");
    let new_version = env.write("dotfiles/tmp", text_script("TWO"));
    rename(new_version, env.path("dotfiles/a.rhai")).unwrap();
    wire.wait_for_text("TWO");
}

#[test]
fn a_broken_save_keeps_the_last_good_screen_alive_and_the_next_good_one_recovers() {
    let env = TestEnv::new();
    env.write("a.rhai", "text(`GOOD ${every(0.1) % 2}`)");
    let (process, mut wire) = env.start_panel("hp53131a", "a.rhai");
    wire.wait_for_text("GOOD 0");
    for (broken, message) in [
        ("\ntext(1 +* 2)", "a.rhai:2:9: "),
        ("\n\n  bar(\"x\")", "a.rhai:3:3: "),
        ("loop { }", "passed the limit"),
    ] {
        env.write("a.rhai", broken);
        assert!(process.wait_for_log(message).contains(broken.trim()));
        for words in ["GOOD 1", "GOOD 0", "GOOD 1"] {
            wire.wait_for_text(words);
        }
        assert_eq!(process.log().matches(message).count(), 1);
    }
    remove_file(env.path("a.rhai")).unwrap();
    process.wait_for_log("a.rhai: cannot be read");
    wire.wait_for_text("GOOD 0");
    env.write("a.rhai", text_script("MENDED"));
    wire.wait_for_text("MENDED");
}

#[test]
fn the_config_reloads_under_every_spelling_of_its_path() {
    for path in ["vfdash.toml", "./vfdash.toml", "../conf/vfdash.toml"] {
        let env = TestEnv::new();
        let save_config = |word| {
            env.write(
                "conf/vfdash.toml",
                format!("screens = [\"a.rhai\"]\noptions.a.word = \"{word}\""),
            )
        };
        save_config("ONE");
        env.write("conf/a.rhai", "text(options.word)");
        let arguments = [
            "run",
            "--config",
            path,
            "--panel",
            "hp53131a:virtual",
            "--wire",
            "../logs/w",
        ];
        let mut command = env.command(vfdash_binary(), &arguments);
        let process = env.spawn(command.current_dir(env.path("conf")));
        let mut wire = WireLogReader::new("hp53131a", env.path("logs/w"));
        wire.wait_for_text("ONE");
        env.write("conf/vfdash.toml", "screns = []");
        process.wait_for_log("did you mean `screens`?");
        wire.wait_for_text("ONE");
        save_config("TWO");
        wire.wait_for_text("TWO");
    }
}

#[test]
fn a_config_and_scripts_folder_that_appear_later_are_picked_up() {
    let env = TestEnv::new();
    remove_dir_all(env.path("vfdash")).unwrap();
    let (_process, mut wire) = env.start_panel("hp53131a", "");
    wire.wait_until(|glass| glass.text[0].contains(':'));
    create_dir_all(env.path("vfdash/scripts")).unwrap();
    env.write(
        "vfdash/scripts/mine.rhai",
        "text(options.word ?? \"MINE\").priority(\"foreground\")",
    );
    wire.wait_for_text("MINE");
    env.write_config("options.mine.word = \"SET\"");
    wire.wait_for_text("SET");
    remove_file(env.path("vfdash/scripts/mine.rhai")).unwrap();
    wire.wait_until(|glass| glass.text[0].contains(':'));
}

#[test]
fn themes_modules_and_images_reload_and_broken_ones_keep_the_last_good() {
    let env = TestEnv::new();
    let save_dot = |x| {
        let mut picture = GrayImage::new(4, 1);
        picture.put_pixel(x, 0, Luma([255]));
        picture.save(env.path("a.png")).unwrap();
    };
    let expected = |dots: &str, word: &str, font: &str| {
        format!("row([bitmap([\"{dots}\"]), text(\"{word}\").font(\"{font}\")])")
    };
    save_dot(0);
    env.write("module.rhai", "fn word() { \"one\" }");
    env.write(
        "a.rhai",
        "import \"module\" as own; row([image(\"a.png\"), text(own::word())])",
    );
    env.write("vfdash/themes/base.toml", "fonts.normal = \"bold\"");
    env.write("vfdash/themes/mine.toml", "extends = \"base\"");
    let (process, mut wire) = env.start_panel("mdm166a", "a.rhai --theme mine");
    wire.wait_for_picture(&expected("#...", "one", "bold"));
    env.write("vfdash/themes/base.toml", "fonts.normal = \"mono\"");
    wire.wait_for_picture(&expected("#...", "one", "mono"));
    env.write("module.rhai", "fn word() { \"two\" }");
    wire.wait_for_picture(&expected("#...", "two", "mono"));
    save_dot(2);
    wire.wait_for_picture(&expected("..#.", "two", "mono"));
    for (file, message) in [
        ("vfdash/themes/base.toml", "base.toml:1:"),
        ("a.png", "not a usable PNG"),
        ("module.rhai", "module.rhai:1:"),
    ] {
        env.write(file, "= broken");
        process.wait_for_log(message);
        wire.wait_for_picture(&expected("..#.", "two", "mono"));
    }
}

#[test]
fn a_lone_latin_1_byte_shows_with_one_warning_for_its_file() {
    let env = TestEnv::new();
    env.write_config("");
    env.write("a.rhai", text_script("plain"));
    let (process, mut wire) = env.start_panel("mdm166a", "a.rhai");
    wire.wait_for_picture(&text_script("plain"));
    env.write("a.rhai", b"\n\ntext(\"21\xB0\" + (options.unit ?? \"\"))");
    wire.wait_for_picture(&text_script("21°"));
    env.write("vfdash/config.toml", b"\n[options.a]\nunit = \" \xB0C\"");
    wire.wait_for_picture(&text_script("21° °C"));
    let log = wait_for(
        || process.log(),
        |log| log.matches("Windows-1252").count() == 2,
    );
    assert!(
        log.contains("a.rhai:3") && log.contains("config.toml:3"),
        "{log}"
    );
}

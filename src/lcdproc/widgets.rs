//! `widget_add`, `widget_del` and `widget_set`.

use super::model::{
    Client, ICONS, Kind, MOST_FRAME_DEPTH, MOST_ID_BYTES, MOST_TEXT_CHARACTERS, MOST_WIDGETS,
    Screen, Widget,
};
use super::tokens::number;

type Outcome = Result<(), &'static str>;

#[rustfmt::skip]
const KINDS: [(&str, Kind); 8] = [
    ("string", Kind::String), ("hbar", Kind::Hbar), ("vbar", Kind::Vbar), ("icon", Kind::Icon),
    ("title", Kind::Title), ("scroller", Kind::Scroller), ("frame", Kind::Frame), ("num", Kind::Num),
];
/// Far off any panel, and small enough to multiply.
const REACH: i32 = 10_000;

pub fn obey(client: &mut Client, command: &str, arguments: &[&str]) -> Outcome {
    let [screen, id, rest @ ..] = arguments else {
        return Err("Wrong number of arguments");
    };
    let screen = client.screen(screen).ok_or("Unknown screen id")?;
    let place = screen
        .widgets
        .iter()
        .position(|widget| widget.id == *id)
        .ok_or("Unknown widget id");
    match (command, rest) {
        ("widget_add", [kind, "in" | "-in", frame]) => add(screen, id, kind, Some(frame)),
        ("widget_add", [_, "in" | "-in"]) => Err("Specify a frame to place the widget in"),
        ("widget_add", [kind, stray @ ..]) if stray.len() <= 2 => add(screen, id, kind, None),
        ("widget_del", []) => {
            let mut gone = vec![screen.widgets.remove(place?)];
            while let Some(frame) = gone.pop() {
                gone.extend(
                    screen
                        .widgets
                        .extract_if(.., |widget| widget.parent.as_ref() == Some(&frame.id)),
                );
            }
            Ok(())
        }
        ("widget_set", [_, ..]) => set(&mut screen.widgets[place?], rest),
        _ => Err("Wrong number of arguments"),
    }
}

fn add(screen: &mut Screen, id: &str, kind: &str, parent: Option<&str>) -> Outcome {
    let kind = KINDS
        .iter()
        .find(|known| known.0 == kind)
        .ok_or("Invalid widget type")?
        .1;
    let find = |id: &str| screen.widgets.iter().find(|widget| widget.id == id);
    if screen.widgets.len() >= MOST_WIDGETS || id.len() > MOST_ID_BYTES {
        return Err("Past the limit on widgets, or on the length of an id");
    }
    if let Some(parent) = parent {
        let frame = find(parent)
            .filter(|frame| frame.kind == Kind::Frame)
            .ok_or("Error finding frame")?;
        if std::iter::successors(Some(frame), |frame| find(frame.parent.as_ref()?))
            .nth(MOST_FRAME_DEPTH)
            .is_some()
        {
            return Err("Past the limit on nested frames");
        }
    }
    let (id, parent) = (id.into(), parent.map(Into::into));
    screen.widgets.push(Widget {
        id,
        parent,
        kind,
        area: [0; 4],
        amount: 0,
        direction: 0,
        speed: 0,
        text: "".into(),
    });
    Ok(())
}

fn set(widget: &mut Widget, arguments: &[&str]) -> Outcome {
    let coordinates = |words: &[&str]| {
        let are_valid = words
            .iter()
            .all(|word| word.starts_with(|first: char| first.is_ascii_digit()));
        let at = |index: usize| {
            words
                .get(index)
                .map_or(0, |word| number(word).clamp(-REACH, REACH))
        };
        are_valid
            .then(|| [0, 1, 2, 3].map(at))
            .ok_or("Invalid coordinates")
    };
    let direction = |word: &str, known: &[u8]| {
        word.bytes()
            .next()
            .filter(|it| known.contains(it))
            .ok_or("Invalid direction")
    };
    let text = |word: &str| {
        word.chars()
            .take(MOST_TEXT_CHARACTERS)
            .collect::<String>()
            .into()
    };
    match (widget.kind, arguments) {
        (Kind::String, [_, _, words]) => {
            (widget.area, widget.text) = (coordinates(&arguments[..2])?, text(words))
        }
        (Kind::Hbar | Kind::Vbar, [_, _, length]) => {
            (widget.area, widget.amount) = (
                coordinates(&arguments[..2])?,
                number(length).clamp(0, REACH),
            );
        }
        (Kind::Icon, [_, _, name]) => {
            let icon = ICONS
                .iter()
                .find(|icon| icon.0.eq_ignore_ascii_case(name))
                .ok_or("Invalid icon name");
            (widget.area, widget.text) = (coordinates(&arguments[..2])?, icon?.0.into());
        }
        (Kind::Title, [words]) => (widget.area, widget.text) = ([1, 1, 0, 0], text(words)),
        (Kind::Scroller, [_, _, _, _, way, speed, words]) => {
            (widget.area, widget.direction) =
                (coordinates(&arguments[..4])?, direction(way, b"hvm")?);
            (widget.speed, widget.text) = (number(speed), text(words));
        }
        (Kind::Frame, [_, _, _, _, _, _, way, speed]) => {
            let (area, inside) = (
                coordinates(&arguments[..4])?,
                coordinates(&arguments[4..6])?,
            );
            (widget.direction, widget.area, widget.amount, widget.speed) =
                (direction(way, b"hv")?, area, inside[1], number(speed));
        }
        (Kind::Num, [_, _]) => {
            let [x, digit, ..] = coordinates(arguments)?;
            (widget.area, widget.amount) = ([x, 1, 0, 0], digit);
        }
        _ => return Err("Wrong number of arguments"),
    }
    Ok(())
}

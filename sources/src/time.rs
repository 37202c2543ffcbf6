use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use jiff::Timestamp;
use jiff::tz::TimeZone;
use pure_rust_locales::{Locale, locale_match};
use vfdash_core::Kind::{Number, Text};
use vfdash_core::{Field, Source, Update};

const FIELDS: &[crate::Declaration] = &[
    ("time.hour", Number, "The local hour, 0 to 23."),
    ("time.minute", Number, "0 to 59."),
    (
        "time.second",
        Number,
        "0 to 59. A script that reads it runs every second.",
    ),
    ("time.day", Number, "The day of the month, from 1."),
    ("time.weekday", Number, "1 for Monday to 7 for Sunday."),
    ("time.month", Number, "1 to 12."),
    ("time.year", Number, "The year."),
    (
        "time.day_name",
        Text,
        "The name of the day, in your language.",
    ),
    ("time.day_short", Text, "Its short form."),
    (
        "time.month_name",
        Text,
        "The name of the month, in your language.",
    ),
    ("time.month_short", Text, "Its short form."),
    (
        "time.zone",
        Text,
        "The short name of the time zone, such as `CET`.",
    ),
    ("time.offset", Number, "Seconds ahead of UTC."),
];

/// The language of the names of days and months.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Language(Locale);

impl Language {
    /// The one that `LC_ALL`, `LC_TIME` or `LANG` names; else English.
    pub fn from_environment() -> Self {
        let mut names = ["LC_ALL", "LC_TIME", "LANG"]
            .into_iter()
            .filter_map(|name| std::env::var(name).ok());
        names
            .find(|name| !name.is_empty())
            .and_then(|name| name.parse().ok())
            .unwrap_or_default()
    }
}

impl FromStr for Language {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let name = text
            .split(['.', '@'])
            .next()
            .unwrap_or_default()
            .replace('-', "_");
        let spellings = [name.clone(), format!("{name}_{}", name.to_uppercase())];
        let english = matches!(name.as_str(), "C" | "en").then_some(Locale::POSIX);
        let locale = english.or_else(|| {
            spellings
                .iter()
                .find_map(|name| Locale::try_from(name.as_str()).ok())
        });
        locale.map(Self).ok_or_else(|| {
            format!("unknown language {text:?}; write it as in \"de_DE\" or \"pt_BR\"")
        })
    }
}

/// The source of `time`.
pub struct Clock {
    language: Language,
    zone: TimeZone,
    /// The zone's file, and which version of it was read.
    file: Option<(PathBuf, Option<Stamp>)>,
}

type Stamp = (u64, u64, i64, i64);

impl Clock {
    /// Follows the machine's time zone, also when that changes.
    pub fn local(language: Language) -> Self {
        let name = std::env::var("TZ").ok();
        let zone = name
            .as_deref()
            .and_then(|rule| TimeZone::posix(rule).ok())
            .unwrap_or(TimeZone::UTC);
        let folder = std::env::var_os("TZDIR").map_or("/usr/share/zoneinfo".into(), PathBuf::from);
        let file = name.map_or("/etc/localtime".into(), |name| {
            folder.join(name.trim_start_matches(':'))
        });
        Self {
            language,
            zone,
            file: Some((file, None)),
        }
    }

    /// Keeps to one zone.
    pub fn in_zone(zone: TimeZone, language: Language) -> Self {
        Self {
            language,
            zone,
            file: None,
        }
    }

    /// jiff's own look-up would serve a changed zone up to five minutes late.
    fn follow_zone(&mut self) {
        let Some((path, known)) = &mut self.file else {
            return;
        };
        let Ok(file) = path.metadata() else { return };
        let stamp = Some((file.ino(), file.len(), file.ctime(), file.ctime_nsec()));
        if std::mem::replace(known, stamp) != stamp
            && file.is_file()
            && let Some(zone) = std::fs::read(&path)
                .ok()
                .and_then(|bytes| TimeZone::tzif("local", &bytes).ok())
        {
            self.zone = zone;
        }
    }
}

/// The machine's time zone as it is now.
pub fn local_zone() -> TimeZone {
    let mut clock = Clock::local(Language::default());
    clock.follow_zone();
    clock.zone
}

impl Source for Clock {
    fn fields(&self) -> Vec<Field> {
        crate::fields(FIELDS)
    }

    fn update(&mut self, update: &mut Update<'_>) -> Option<Duration> {
        self.follow_zone();
        let now = update.now();
        let instant = Timestamp::from_second(now.wall.as_secs() as i64).unwrap_or_default();
        let (time, info) = (
            self.zone.to_datetime(instant),
            self.zone.to_offset_info(instant),
        );
        let mut number = |key, number: i32| update.set(key, i64::from(number));
        number("time.hour", time.hour().into());
        number("time.minute", time.minute().into());
        number("time.second", time.second().into());
        number("time.day", time.day().into());
        number("time.weekday", time.weekday().to_monday_one_offset().into());
        number("time.month", time.month().into());
        number("time.year", time.year().into());
        number("time.offset", info.offset().seconds());

        let locale = self.language.0;
        let (day, month) = (
            time.weekday().to_sunday_zero_offset() as usize,
            time.month() as usize - 1,
        );
        update.offer("time.day_name", || {
            locale_match!(locale => LC_TIME::DAY)[day].trim()
        });
        update.offer("time.day_short", || {
            locale_match!(locale => LC_TIME::ABDAY)[day].trim()
        });
        update.offer("time.month_name", || {
            locale_match!(locale => LC_TIME::MON)[month].trim()
        });
        update.offer("time.month_short", || {
            locale_match!(locale => LC_TIME::ABMON)[month].trim()
        });
        update.offer("time.zone", || info.abbreviation());
        Some(
            now.next_multiple(Duration::from_secs(if update.wants("time.second") {
                1
            } else {
                60
            })),
        )
    }
}

//! The trait for providers of live data.

use std::time::Duration;

use super::field::Field;
use super::update::Update;

/// A provider of live data. It runs while something reads one of its fields, and for a short
/// while after. [`Data::install`](crate::Data::install) adds one.
///
/// # Example
///
/// A source that counts down, and needs no more updates once it has reached zero:
///
/// ```
/// use std::time::Duration;
/// use vfdash_core::{Data, Field, Kind, Now, Source, Update, Value};
///
/// struct Countdown {
///     seconds: u64,
/// }
///
/// impl Source for Countdown {
///     fn fields(&self) -> Vec<Field> {
///         vec![Field::new("countdown.left", Kind::Number, "The seconds that are left.")]
///     }
///
///     fn update(&mut self, update: &mut Update<'_>) -> Option<Duration> {
///         let elapsed = update.now().uptime.as_secs();
///         let left = self.seconds.saturating_sub(elapsed);
///         update.set("countdown.left", left);
///         if left == 0 {
///             return None;
///         }
///         Some(Duration::from_secs(elapsed + 1))
///     }
/// }
///
/// let data = Data::default();
/// data.install("countdown", Box::new(Countdown { seconds: 3 }));
/// assert!(data.running().is_empty());
///
/// // The first read starts the source. A stage tracks the reads of its screens in this way.
/// let (left, reads) = data.track(|| data.get("countdown.left"));
/// assert_eq!(left, Value::Int(3));
/// assert_eq!(data.deadline(), Some(Duration::from_secs(1)));
///
/// let one_second_later = Now::default().after(Duration::from_secs(1));
/// data.advance(one_second_later);
/// assert_eq!(data.get("countdown.left"), Value::Int(2));
///
/// // Without a reader, it stops.
/// drop(reads);
/// data.advance(one_second_later);
/// assert!(data.running().is_empty());
/// ```
pub trait Source {
    /// Every field that this source publishes.
    fn fields(&self) -> Vec<Field>;

    /// Publishes current values. Returns the uptime at which to be called again, or `None` if
    /// there is no such time.
    ///
    /// It is also called when the set of wanted fields changes, when a field that the source
    /// itself read changes, when the wall clock jumps, and after
    /// [`Waker::wake`](crate::Waker::wake). It runs in the loop that draws, so whatever can block
    /// belongs on a thread.
    fn update(&mut self, update: &mut Update<'_>) -> Option<Duration>;

    /// Called when nothing reads this source any more. It should end its threads and close its
    /// connections. A later [`Source::update`] starts it again.
    fn stop(&mut self) {}
}

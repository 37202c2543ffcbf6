//! The source of one plugin's fields.

use std::time::Duration;

use vfdash_core::{Field, Kind, Source, Update, Value};

use super::feed::Feed;
use super::runner::{PluginRunner, PluginState};
use crate::worker::Worker;

/// How long a stop waits for the plugin's processes to be gone.
const STOP_TIMEOUT: Duration = Duration::from_millis(300);

/// The source of `plugin.NAME` and `stale.NAME`.
pub struct Plugin {
    name: String,
    feed: Feed,
    worker: Option<Worker<PluginState>>,
    /// As of the last update. It outlasts a stop, so that a plugin keeps its value and its pace.
    last_state: PluginState,
}

impl Plugin {
    /// A plugin that starts when something reads it.
    pub fn new(name: &str, feed: Feed) -> Self {
        Self {
            name: name.into(),
            feed,
            worker: None,
            last_state: PluginState::default(),
        }
    }

    fn value_key(&self) -> String {
        format!("plugin.{}", self.name)
    }

    fn stale_key(&self) -> String {
        format!("stale.{}", self.name)
    }
}

impl Source for Plugin {
    fn fields(&self) -> Vec<Field> {
        vec![
            Field::new(self.value_key(), Kind::Any, "The plugin's last good value."),
            Field::new(self.stale_key(), Kind::Flag, "Whether it has failed since."),
        ]
    }

    fn update(&mut self, update: &mut Update<'_>) -> Option<Duration> {
        let worker = self.worker.get_or_insert_with(|| {
            let name = self.name.clone();
            let feed = self.feed.clone();
            let state = self.last_state.clone();
            Worker::spawn_with_state("plugin", update.waker(), state, move |context| {
                PluginRunner::new(&name, &feed, context).run()
            })
        });
        self.last_state = worker.state().clone();
        update.set(&self.value_key(), self.last_state.value.clone());
        update.set(&self.stale_key(), self.last_state.is_stale);
        None
    }

    fn stop(&mut self) {
        let Some(worker) = self.worker.take() else {
            return;
        };
        self.last_state = worker.state().clone();
        // What a streaming program would have printed in the meantime is lost.
        let is_streaming = self.feed.interval().is_none();
        if is_streaming && self.last_state.value != Value::Unknown {
            self.last_state.is_stale = true;
        }
        // Waited for, so that its processes are gone even if vfdash exits next.
        worker.stop_and_wait(STOP_TIMEOUT);
    }
}

impl Drop for Plugin {
    fn drop(&mut self) {
        self.stop();
    }
}

//! The widgets, drawn and compared with pictures.

mod changing_text;
mod characters;
mod layout;
mod motion;
mod pictures;
mod random_trees;
mod sizes;
mod slow_panels;
mod support;
mod typography;

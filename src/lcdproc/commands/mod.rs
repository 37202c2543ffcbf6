//! The commands of the protocol. Each changes the model, and queues its replies.

pub mod dispatch;
mod general;
mod keys;
mod menus;
mod screens;
mod tokens;
mod widgets;

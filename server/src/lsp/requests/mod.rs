//! Each feature's plain data in the protocol's types.

pub mod actions;
pub mod assist;
pub mod commands;
pub mod formatting;
pub mod navigation;
pub mod offered;
pub mod outline;
pub mod rename;
pub mod symbols;
pub mod tokens;
pub mod views;

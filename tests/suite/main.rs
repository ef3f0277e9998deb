//! The tests of the library and the command line, in one binary so that they link once.

mod all_degrees;
mod bad_input;
mod brenner_sung_print;
mod builder;
mod catalog;
mod drafts;
mod dual_bases;
#[cfg(feature = "explore")]
mod explore;
mod exports;
mod families;
mod floats;
mod formulas;
mod fuzzing;
mod laws;
mod layers;
mod library;
mod limits;
mod manual;
mod meshes;
mod mutations;
mod named_spaces;
mod nearby;
mod output;
mod paper;
mod patches;
mod rational;
mod readers;
mod rules;
mod saved_forms;
mod shortcuts;
mod snapping;
mod support;
mod tables;
mod topology;
mod volumes;

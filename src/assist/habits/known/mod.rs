//! The habits, in the order in which they are rewritten: words first, then statements, then blocks.

mod array_types;
mod bare_values;
mod begin_end;
mod bottom_tests;
mod braces;
mod c_arithmetic;
mod c_functions;
mod c_loops;
mod capitals;
mod casts;
mod comments;
mod compound_assignments;
mod conditional_values;
mod counting;
mod delimiters;
mod div;
mod else_if;
mod floor_division;
mod foreign_words;
mod format_strings;
mod formulas;
mod function_keywords;
mod increments;
mod indented_bodies;
mod inferred_types;
mod input;
mod joined_strings;
mod library_names;
mod main_function;
mod missing_statements;
mod multiple_assignments;
mod named_ends;
mod preambles;
mod printing;
mod qualified_names;
mod range_loops;
mod steps;
mod streams;
mod string_variables;
mod switches;
#[cfg(test)]
pub(super) mod testing;
mod thousands;
mod trailing_types;
mod write_list;

use super::habit::Habit;

pub(super) static HABITS: &[&Habit] = &[
    &comments::HABIT,
    &floor_division::HABIT,
    &preambles::HABIT,
    &qualified_names::HABIT,
    &capitals::HABIT,
    &switches::HABIT,
    &library_names::HABIT,
    &casts::HABIT,
    &div::HABIT,
    &c_arithmetic::HABIT,
    &main_function::HABIT,
    &string_variables::HABIT,
    &function_keywords::HABIT,
    &c_functions::HABIT,
    &formulas::HABIT,
    &trailing_types::HABIT,
    &array_types::HABIT,
    &foreign_words::HABIT,
    &named_ends::HABIT,
    &c_loops::HABIT,
    &range_loops::HABIT,
    &steps::HABIT,
    &increments::HABIT,
    &bottom_tests::HABIT,
    &printing::HABIT,
    &format_strings::HABIT,
    &streams::HABIT,
    &joined_strings::HABIT,
    &input::HABIT,
    &compound_assignments::HABIT,
    &multiple_assignments::HABIT,
    &conditional_values::HABIT,
    &thousands::HABIT,
    &braces::HABIT,
    &begin_end::HABIT,
    &indented_bodies::HABIT,
    &else_if::HABIT,
    &missing_statements::HABIT,
    &inferred_types::HABIT,
    &bare_values::HABIT,
];

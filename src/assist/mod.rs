//! All that helps a person with a program: diagnosis, habits, fixes, navigation and views.

pub(crate) mod diagnosis;
pub(crate) mod fix;
pub(crate) mod habits;
pub(crate) mod navigation;
pub(crate) mod reports;
pub(crate) mod views;

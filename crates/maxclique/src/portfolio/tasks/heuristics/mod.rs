//! The tasks that only look for better sets.

pub mod first_set;
pub mod list_search;
pub mod neighbourhoods;
pub mod phased_search;
pub mod shortlists;

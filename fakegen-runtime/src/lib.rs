//! The runtime of fakegen.

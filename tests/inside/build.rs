//! Generates the fakes that this crate's unit tests use from inside.

fn main() -> Result<(), fakegen::Error> {
    fakegen::build()
}

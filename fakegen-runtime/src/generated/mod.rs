//! What generated code calls and the compiler cannot check.
//!
//! Generated code must build under `forbid(unsafe_code)`, so these functions cannot be `unsafe`,
//! though a wrong use of one can be. They are hidden, the generator is their only caller, and
//! `clippy.toml` keeps the rest of this crate from calling them. The generator promises that:
//!
//! 1. **Descriptions are true.** A call's values and result are of the types that its `Method`
//!    describes, and a `Call`'s forms are those types. A table says `borrows` if its type has a
//!    lifetime that is not `'static`. Each use of a value checks its type, except for lifetimes.
//! 2. **Forms are no more generous than the signature.** A closure that fits them cannot keep a
//!    borrow, or move one to where it would live longer. Or else the method says `hides_lifetime`.
//!    Where a closure's result may borrow from an argument, the method's body has the compiler
//!    check that.
//! 3. **Borrows that travel backwards are declared**, by `result_takes_borrows`,
//!    `lends_a_place_for_borrows`, `by_unique` and `incomparable`. `check_covariant!` confirms
//!    each type that needs none of those because it is covariant.
//! 4. **Impls for `'static` alone are declared**, by `has_impl_for_static_alone`. `check_impls!`
//!    confirms that any other type has none.
//! 5. **An answer does not outlive what it borrows.** The outcome of a call is used up before the
//!    method returns, or goes into a result whose type has each lifetime that the answer may have.
//!    A call goes to a wrapped object without its types only if it names no lifetime and converts
//!    no argument. Any other goes through a `WrappedCall`.
//! 6. **What a function is given is what it takes.** A recipe's parts, and the arguments that the
//!    engine gives back, are taken as the types that they are.
//! 7. **A borrowed real value stays in its double.** A `BorrowedReal` goes only into the double that
//!    `borrowed_double` makes, and that double is not `Copy`.

#![allow(clippy::disallowed_methods)]

mod borrowed;
mod calling;
mod computed;
mod declare;
mod items;
mod lending;
mod outcome;
mod pending;
mod real;
mod recipes;
mod short_forms;
mod twin;
mod values;
mod wrapped_call;
mod wrapping;

pub use borrowed::{BorrowedReal, as_double, borrowed_double};
pub use computed::{bytes_in, order};
pub use items::{Items, items};
pub use lending::OtherFake;
pub use outcome::{Outcome, Reply, reply};
pub use pending::{Held, Pending, begin, pending, pending_here};
pub use real::Real;
pub use recipes::{dummy_of, fresh, fresh_dummy_of, if_ok, if_some};
pub use twin::{twin, twin_mut, twin_ref};
pub use values::{Opaque, itself, value};
pub use wrapped_call::{TypeOf, WrappedCall, type_of};
pub use wrapping::{Forwarded, answer, answer_later, answer_later_here, copy, wrapping};

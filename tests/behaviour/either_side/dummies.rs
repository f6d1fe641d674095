//! What an unconfigured call returns, in the order in which the ways are tried.

use std::net::SocketAddr;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use fakegen_runtime::prelude::*;
use subjects::defaults::*;
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};

use super::failure::assert_fails;
use crate::fakes::defaults::FakeSource;
use crate::fakes::{FakeGadget, FakeRecipes, FakeSocket, FakeStructures, FakeWorkshop};

const ZERO: Size = Size { width: 0, height: 0 };

macro_rules! factories {
    ($($name:ident $(= $priority:expr)?),*) => {$(
        struct $name;

        impl DummyFactory for $name {
            type For = Isbn;
            $(const PRIORITY: i32 = $priority;)?

            fn create(&self) -> Isbn {
                Isbn(stringify!($name).into())
            }
        }

        register_dummy_factory!($name);
    )*};
}

factories!(Low = 1, Top = 2, Fallback);

#[test]
fn one_trait_gives_a_dummy_of_each_kind() {
    let workshop = FakeWorkshop::new();
    assert!(!workshop.is_open());
    assert_eq!(workshop.staff(), 0);
    assert_eq!(workshop.motto(), "");
    assert!(workshop.build().as_any().is::<FakeGadget>());
    assert!(workshop.secret().is_none());
    assert_eq!(workshop.size(), ZERO);
}

#[test]
fn the_factory_of_highest_priority_comes_before_default() {
    assert_eq!(FakeRecipes::new().isbn(), Isbn("Top".into()));
    assert_eq!(dummy::<Isbn>(), Isbn("Top".into()));
}

#[test]
fn a_factory_makes_parts_too_and_an_option_stays_none() {
    assert_eq!(FakeRecipes::new().isbns(), (Box::new(Isbn("Top".into())), None));
}

#[tokio::test]
async fn results_are_ok_and_polls_and_futures_ready() {
    let fake = FakeStructures::new();
    assert_eq!(fake.result().ok(), Some(ZERO));
    assert_eq!(fake.poll(), Poll::Ready(ZERO));
    assert_eq!(fake.future().await, ZERO);
}

#[test]
fn pointers_cells_locks_tuples_arrays_and_references_hold_dummies() {
    let fake = FakeStructures::new();
    assert_eq!(fake.pointers(), (ZERO.into(), ZERO.into(), ZERO.into(), "".into()));
    let (cell, ref_cell, mutex, lock) = fake.cells();
    assert_eq!(
        [cell.get(), ref_cell.take(), *mutex.lock().unwrap(), *lock.read().unwrap()],
        [0; 4]
    );
    assert_eq!(fake.array(), [ZERO, ZERO]);
    assert_eq!(fake.reference(), &ZERO);
}

#[test]
fn iterators_streams_and_collections_are_empty() {
    let fake = FakeStructures::new();
    let next = fake.stream().as_mut().poll_next(&mut Context::from_waker(Waker::noop()));
    assert_eq!(next, Poll::Ready(None));
    assert_eq!(fake.iterator().count(), 0);
    let (list, map) = fake.collections();
    assert!(list.is_empty() && map.is_empty());
}

#[test]
fn the_io_traits_of_another_crate_never_make_a_caller_spin() {
    let (mut socket, context) = (FakeSocket::new(), &mut Context::from_waker(Waker::noop()));
    assert!(matches!(Pin::new(&mut socket).poll_write(context, b"four"), Poll::Ready(Ok(4))));
    let mut bytes = [0; 4];
    let mut buffer = ReadBuf::new(&mut bytes);
    assert!(matches!(Pin::new(&mut socket).poll_read(context, &mut buffer), Poll::Ready(Ok(()))));
    assert_eq!(buffer.filled(), b"");
}

#[test]
fn default_comes_before_a_recipe() {
    assert_eq!(FakeRecipes::new().volume(), Volume(11));
}

#[test]
fn common_types_of_std_need_no_default() {
    let (instant, address, error) = FakeStructures::new().of_std();
    assert_eq!(instant, dummy());
    assert_eq!(address, SocketAddr::from(([0, 0, 0, 0], 0)));
    assert_eq!(error.to_string(), "dummy");
}

#[test]
fn a_trait_object_or_impl_trait_is_a_new_fake() {
    let recipes = FakeRecipes::new();
    let (first, second) = (recipes.gadget(), FakeWorkshop::new().build());
    let first: &FakeGadget = first.as_any().downcast_ref().unwrap();
    call_to(first).serial().returns(7);
    assert_eq!([first.serial(), second.serial(), recipes.gadget().serial()], [7, 0, 0]);
}

#[test]
fn as_any_is_the_same_fake() {
    let gadget = FakeGadget::new();
    assert_eq!(gadget.as_any().downcast_ref(), Some(&gadget));
}

#[test]
fn traits_that_return_each_other_end() {
    assert_eq!(FakeWorkshop::new().build().maker().build().maker().staff(), 0);
}

#[test]
fn private_fields_are_set_by_new() {
    assert_eq!(FakeRecipes::new().ticket().parts(), (0, true));
}

#[test]
fn an_enum_is_its_first_variant_that_ends() {
    assert_eq!(FakeRecipes::new().formula(), Formula::Number(0));
}

#[test]
fn a_type_of_a_dependency_has_a_recipe() {
    let error = FakeRecipes::new().of_dependency();
    assert_eq!((error.requested, error.available), (0, 0));
}

#[test]
fn a_type_parameter_of_the_fake_or_the_method_has_its_dummy() {
    assert_eq!(FakeSource::<Size>::default().draw(), ZERO);
    assert_eq!(FakeSource::<Isbn>::default().draw(), Isbn("Top".into()));
    let recipes = FakeRecipes::new();
    assert_eq!(recipes.make::<Size>(), ZERO);
    assert_eq!(recipes.make::<Vec<String>>(), [""; 0]);
}

#[test]
fn with_no_dummy_the_call_names_the_path_and_the_line_to_write() {
    assert_fails(
        || FakeRecipes::new().vault(1),
        &[
            "There is no dummy for the result of subjects::defaults::Recipes::vault:",
            "  Result<subjects::defaults::Vault, String>",
            "  -> subjects::defaults::Vault",
            "  -> secret: subjects::defaults::Secret, which has no `Default`, no `new`, and fields that are not public",
            "Configure the call:",
            "  call_to(&fake).vault(any()).returns_once(..);",
            "Or register a `DummyFactory` with `type For = subjects::defaults::Secret`.",
        ],
    );
}

#[test]
fn a_method_with_no_dummy_can_be_configured() {
    let recipes = FakeRecipes::new();
    call_to(&recipes).vault(any()).returns_once(Ok(Vault { secret: Secret::generate() }));
    assert_eq!(recipes.vault(1).unwrap().secret.reveal(), 7);
}

#[derive(Debug, Default, PartialEq)]
struct Registered(u8);

register_type!(Registered);

#[test]
fn a_type_that_the_generator_never_saw_must_be_registered() {
    assert_eq!(FakeRecipes::new().make::<Registered>(), Registered(0));
    assert_fails(
        || FakeRecipes::new().make::<std::ops::Range<i8>>(),
        &[
            "There is no dummy for the result of subjects::defaults::Recipes::make::<Range<i8>>:",
            "  Range<i8>, which has no recipe, as no faked signature reaches it",
            "Configure the call:",
            "  call_to(&fake).make::<Range<i8>>().returns_once(..);",
            "Or register a `DummyFactory` with `type For = Range<i8>`.",
            "Or name the type in the setting `types`, or in `register_type!`.",
        ],
    );
}

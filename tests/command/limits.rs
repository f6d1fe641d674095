//! Where planning holds back, because the code would not compile or would not be sound.

use crate::project::{MODULE, Project};

#[test]
fn a_trait_whose_to_owned_gives_another_type_is_skipped() {
    let project = Project::bare("to_owned", "", "pub trait Text: ToOwned<Owned = String> {}");
    project.fakegen("list").succeeds().prints("skipped: it needs `ToOwned` to give another type");
}

#[test]
fn a_box_is_chosen_only_where_it_has_the_trait_at_the_same_arguments() {
    let library = "pub trait Sieve { fn like<T>(&self, it: T) -> impl PartialEq<T>; }";
    let listed = Project::bare("boxed_eq", "", library).fakegen("list").succeeds();
    listed.prints("no type was found for the `impl std::cmp::PartialEq<T>` that `like` returns");
}

#[test]
fn a_missing_dummy_names_non_exhaustive() {
    let library = "#[non_exhaustive] pub struct Limits { pub most: u8 }";
    let project =
        Project::bare("closed", "[package.metadata.fakegen]\nout = 'tests/fakes'", library);
    let explained = project.fakegen("explain crate::Limits").succeeds();
    explained.prints("none, as it has no `Default` and no `new`, and is `#[non_exhaustive]`");
}

#[test]
fn closures_that_could_keep_or_need_the_real_object_are_not_passed_on() {
    let library = r#"
        pub trait Of<T: ?Sized> { type Out; }
        impl<T: ?Sized> Of<T> for u8 { type Out = *const T; }
        pub trait Names {
            fn each<'a>(&'a self, visit: impl FnMut(&'a str));
            fn count(&self) -> u8;
        }
        pub trait Shown {
            fn show<F: Fn(<u8 as Of<Self>>::Out)>(&self, see: F);
            fn twice(&self) -> u8 { 2 }
        }
        impl Names for String {
            fn each<'a>(&'a self, mut visit: impl FnMut(&'a str)) { visit(self) }
            fn count(&self) -> u8 { 1 }
        }
        #[test]
        #[should_panic = "each cannot be passed on to the wrapped object"]
        fn a_closure_is_not_shown_a_borrow_of_the_real_object() {
            let names = fakes::FakeNames::wrapping(String::new());
            assert_eq!(names.count(), 1);
            names.each(|_| ());
        }
        #[test]
        fn a_closure_of_a_projection_from_self_stays_with_the_fake() {
            let shown = fakes::FakeShown::new();
            shown.show(|_| ());
            assert_eq!(fakegen_runtime::calls(&shown).len(), 1);
        }"#;
    let project = Project::new("held_back", "", &format!("{MODULE}{library}"));
    project.fakegen("").succeeds();
    project.passes(2);
}

#[test]
fn a_fake_that_fails_takes_down_only_those_that_cannot_do_without_it() {
    let library = r#"
        mod private { pub struct Key; }
        pub trait Door { fn room(&self) -> impl Room; }
        pub trait Room { fn safe(&self) -> impl Safe; fn door(&self) -> impl Door; }
        pub trait Safe { fn open(&self, key: private::Key); }
        pub trait Hall { fn safe(&self) -> Box<dyn Safe>; fn hall(&self) -> impl Hall; }"#;
    let project =
        Project::bare("cycle", "[package.metadata.fakegen]\nout = 'tests/fakes'", library);
    let listed = project.fakegen("list").succeeds().prints("fake: FakeHall");
    let listed = listed.prints("its method `open` needs `cycle::private::Key`");
    listed
        .prints("`impl cycle::Safe` that `safe` returns")
        .prints("`impl cycle::Room` that `room` returns");
    project.fakegen("").succeeds().says("Generated 1 fake");
    assert!(project.read("tests/fakes/recipes.rs").contains("a trait that cannot be faked"));
}

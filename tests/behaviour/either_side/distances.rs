//! Which formatter is chosen: every row of the distance table, and every tie rule.

use std::io;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use subjects::shelf::{Novel, Page, Shelf, Slipcase};

use super::random::Random;
use super::switched::shown;

fn novel(formatters: &[&'static str]) -> String {
    shown(formatters, |shelf| shelf.novel(Novel::default())).remove(0)
}

fn signed(formatters: &[&'static str]) -> String {
    shown(formatters, |shelf| shelf.signed(&Novel::default())).remove(0)
}

#[test]
fn a_concrete_type_goes_from_itself_to_its_traits_to_its_deref_targets() {
    assert_eq!(novel(&["AsPageUrgent", "AsChapter", "AsTitledUrgent", "NovelA"]), "NovelA");
    assert_eq!(novel(&["AsPageUrgent", "AsChapter", "AsTitled"]), "AsTitled");
    assert_eq!(novel(&["AsPageUrgent", "AsChapter"]), "AsChapter");
    assert_eq!(novel(&["AsPageUrgent"]), "AsPageUrgent");
    assert_eq!(novel(&["AsInsured", "AsStr", "WithError"]), "a novel");
}

#[test]
fn a_trait_object_goes_from_itself_to_its_impls_to_its_supertraits() {
    let all = ["AsTitledUrgent", "WithBinding", "AsInsured", "WithSignature"];
    assert_eq!(signed(&all), "WithSignature");
    assert_eq!(signed(&all[..3]), "AsInsured");
    assert_eq!(signed(&all[..2]), "WithBinding");
    assert_eq!(signed(&all[..1]), "AsTitledUrgent");
    assert_eq!(signed(&["NovelA", "WithRarity"]), "dyn subjects::shelf::Signed");
}

#[test]
fn a_supertrait_is_as_far_as_its_shortest_path() {
    let rare = |on: &[_]| shown(on, |shelf| shelf.rare(Box::new(Novel::default())));
    assert_eq!(rare(&["WithBinding", "AsTitled"]), ["AsTitled"]);
    assert_eq!(rare(&["WithSignature", "AsTitledUrgent"]), ["AsTitledUrgent"]);
    assert_eq!(rare(&["AsDisplay", "AsTitledUrgent"]), ["AsDisplay"]);
}

#[test]
fn blanket_and_generic_impls_count_where_their_bounds_hold() {
    assert_eq!(novel(&["AsTaxed", "AsChapter"]), "AsTaxed");
    assert_eq!(
        shown(&["AsTitled"], |shelf| shelf.cased(Slipcase(Novel::default()), Slipcase(Page(1)))),
        ["AsTitled", "subjects::shelf::Slipcase<subjects::shelf::Page>"]
    );
}

#[test]
fn types_of_std_and_of_dependencies_have_distances() {
    let foreign = |on: &[_]| shown(on, |shelf| shelf.foreign(Duration::ZERO, "ab".into()));
    assert_eq!(foreign(&["AsTitled"]), ["AsTitled", "AsTitled"]);
    assert_eq!(foreign(&["AsDebug"]), ["AsDebug", "AsDebug"]);
    let fault = |on: &[_]| shown(on, |shelf| shelf.fault(io::Error::other("full")));
    assert_eq!(fault(&["AsDisplay"]), ["AsDisplay"]);
    assert_eq!(fault(&["AsDebug", "AsDisplay", "WithError"]), ["WithError"]);
}

#[test]
fn references_and_pointers_add_no_distance() {
    let new = Novel::default;
    let texts = shown(&["NovelA", "AsDisplay", "AsTitledUrgent"], |shelf| {
        shelf.pointers(&new(), &mut new(), Box::new(new()), Rc::new(new()), Arc::new(new()));
    });
    assert_eq!(texts, ["NovelA"; 5]);
}

#[test]
fn a_formatter_for_str_serves_string_at_no_distance() {
    assert_eq!(shown(&["AsDisplay", "AsStr"], |shelf| shelf.texts("a", "b".into())), ["AsStr"; 2]);
}

#[test]
fn at_one_distance_the_highest_priority_wins() {
    assert_eq!(novel(&["NovelA", "NovelUrgent"]), "NovelUrgent");
    assert_eq!(novel(&["WithBinding", "AsTitledUrgent"]), "AsTitledUrgent");
}

#[test]
fn a_users_formatter_wins_a_tie_with_a_built_in_one() {
    assert_eq!(shown(&["AsStr"], |shelf| shelf.texts("a", "b".into())), ["AsStr"; 2]);
    assert_eq!(novel(&["AsDebug"]), "AsDebug");
}

#[test]
fn a_subtrait_wins_a_tie_with_its_supertrait_whatever_their_names() {
    assert_eq!(novel(&["AsTitled", "WithBinding"]), "WithBinding");
    assert_eq!(novel(&["AsTitled", "WithSignature"]), "WithSignature");
}

#[test]
fn the_formatters_name_settles_any_other_tie() {
    assert_eq!(novel(&["NovelA", "NovelB", "NovelC"]), "NovelA");
    assert_eq!(novel(&["AsTitled", "AsPriced"]), "AsPriced");
}

/// A formatter's name, distance from `Novel`, priority, and rung on the ladder of subtraits.
type Entry = (&'static str, u8, i32, Option<u8>);

const LOWEST: i32 = i32::MIN;
const MODEL: [Entry; 14] = [
    ("NovelA", 0, LOWEST, None),
    ("NovelB", 0, LOWEST, None),
    ("NovelUrgent", 0, 5, None),
    ("AsTitled", 1, LOWEST, Some(0)),
    ("AsTitledUrgent", 1, 5, Some(0)),
    ("WithBinding", 1, LOWEST, Some(1)),
    ("WithSignature", 1, LOWEST, Some(2)),
    ("WithRarity", 1, LOWEST, Some(3)),
    ("AsPriced", 1, LOWEST, None),
    ("AsTaxed", 1, LOWEST, None),
    ("AsDebug", 1, LOWEST, None),
    ("AsDisplay", 1, LOWEST, None),
    ("AsChapter", 2, LOWEST, None),
    ("AsPageUrgent", 3, i32::MAX, None),
];

fn model_choice(mut on: Vec<Entry>) -> &'static str {
    let nearest = on.iter().map(|it| it.1).min();
    on.retain(|it| Some(it.1) == nearest);
    let highest = on.iter().map(|it| it.2).max();
    on.retain(|it| Some(it.2) == highest);
    let top_rung = on.iter().filter_map(|it| it.3).max();
    on.retain(|it| it.3.is_none() || it.3 == top_rung);
    on.iter().map(|it| it.0).min().unwrap_or("a novel")
}

#[test]
fn any_set_of_formatters_chooses_as_the_model_does() {
    for seed in 0..300 {
        let mut random = Random(seed);
        let on: Vec<_> = MODEL.into_iter().filter(|_| random.below(5) == 0).collect();
        let names: Vec<_> = on.iter().map(|it| it.0).collect();
        assert_eq!(novel(&names), model_choice(on), "seed {seed}, with {names:?}");
    }
}

//! Expectations whose count is a range, each before a newer one for the same method.
#[cfg_attr(test, mockall::automock)]
pub trait Shelf {
    fn get(&self, id: u8) -> u32;
}

#[cfg(test)]
mod tests {
    use mockall::predicate::eq;

    use super::*;

    #[test]
    fn a_range_is_used_up_first() {
        let mut shelf = MockShelf::new();
        shelf.expect_get().times(1..3).return_const(1_u32);
        shelf.expect_get().times(1).return_const(2_u32);
        assert_eq!([0; 3].map(|id| shelf.get(id)), [1, 1, 2]);
    }

    #[test]
    fn so_is_each_of_several() {
        let mut shelf = MockShelf::new();
        let limit = 3;
        shelf.expect_get().times(..=1).return_const(1_u32);
        shelf.expect_get().times(..limit).return_const(2_u32);
        shelf.expect_get().with(eq(0)).times(1..).return_const(3_u32);
        assert_eq!([0; 5].map(|id| shelf.get(id)), [1, 2, 2, 3, 3]);
    }

    #[test]
    fn and_one_with_the_same_predicate() {
        let mut shelf = MockShelf::new();
        shelf.expect_get().with(eq(7)).times(1..=2).return_const(1_u32);
        shelf.expect_get().with(eq(7)).once().return_const(2_u32);
        assert_eq!([7; 3].map(|id| shelf.get(id)), [1, 1, 2]);
    }

    #[test]
    fn a_range_for_other_calls_stays_a_range() {
        let mut shelf = MockShelf::new();
        shelf.expect_get().with(eq(7)).times(1..3).return_const(1_u32);
        shelf.expect_get().with(eq(8)).once().return_const(2_u32);
        assert_eq!([7, 8].map(|id| shelf.get(id)), [1, 2]);
    }

    #[test]
    fn so_does_one_before_an_optional_expectation() {
        let mut shelf = MockShelf::new();
        shelf.expect_get().times(1..3).return_const(1_u32);
        shelf.expect_get().times(..=1).return_const(2_u32);
        assert_eq!(shelf.get(0), 1);
    }

    #[test]
    fn and_one_before_a_checkpoint() {
        let mut shelf = MockShelf::new();
        shelf.expect_get().times(..3).return_const(1_u32);
        shelf.checkpoint();
        shelf.expect_get().once().return_const(2_u32);
        assert_eq!(shelf.get(0), 2);
    }
}

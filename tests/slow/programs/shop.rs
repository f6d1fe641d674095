// The crate of `doubles.rs`, to which it adds each recipe of the manual as a module.

#[cfg(test)]
mod fakes;

pub mod db {
    use std::sync::Arc;

    pub struct Database {
        pub rows: Vec<String>,
    }

    impl Database {
        pub const PORT: u16 = 5432;

        pub fn open(url: &str) -> std::io::Result<Self> {
            Ok(Self { rows: vec![url.into()] })
        }

        pub fn row(&self, at: usize) -> Option<&str> {
            self.rows.get(at).map(String::as_str)
        }

        pub async fn insert(&mut self, row: impl Into<String>) -> usize {
            self.rows.push(row.into());
            self.rows.len()
        }

        pub fn absorb(&mut self, other: Database) -> &mut Self {
            self.rows.extend(other.rows);
            self
        }

        pub fn lengths(&self) -> impl Iterator<Item = usize> + '_ {
            self.rows.iter().map(String::len)
        }

        pub fn share(self: Arc<Self>) {}
    }

    #[derive(Clone, Debug, PartialEq)]
    pub struct Shelf<T: Ord>(pub Vec<T>);

    impl<K: Ord + Clone> Shelf<K> {
        pub fn top(&self) -> Option<K> {
            self.0.iter().max().cloned()
        }
    }

    impl<T: Ord> Iterator for Shelf<T> {
        type Item = T;

        fn next(&mut self) -> Option<T> {
            self.0.pop()
        }
    }

    pub struct Cursor<'a>(pub &'a str);

    pub fn version(major: u8) -> String {
        format!("{major}.0")
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Write};
    use std::panic::{AssertUnwindSafe, catch_unwind};
    use std::time::Duration;

    use fakegen_runtime::prelude::*;

    use crate::db;
    use crate::fakes::doubles::{shop, std as doubled, web};
    use crate::fakes::*;

    fn failure<R>(work: impl FnOnce() -> R) -> String {
        *catch_unwind(AssertUnwindSafe(work)).err().unwrap().downcast().unwrap()
    }

    #[tokio::test]
    async fn it_is_real_until_a_test_says_otherwise() {
        let mut database = shop::db::Database::open("a").unwrap();
        assert_eq!(database.insert("b").await, 2);
        assert_eq!(database.absorb(FakeDatabase::open("c").unwrap()).row(2), Some("c"));
        assert_eq!((database.rows.len(), database.lengths().sum(), FakeDatabase::PORT), (3, 3, 5432));
        assert!(failure(|| database.clone()).contains("is not `Clone`"));
        assert_eq!(shop::db::version(2), "2.0");

        let request = web::Client::default().get("tea".to_string()).bearer_auth(7);
        let response = tokio::spawn(request.send()).await.unwrap();
        assert_eq!(response.unwrap().text().await.unwrap(), "tea with 7");
    }

    #[test]
    fn statics_fake_the_functions_of_one_thread_and_can_call_the_real_ones() {
        let functions = shop::db::statics();
        call_to(&functions).version(1).calls_wrapped();
        assert_eq!([1, 2].map(shop::db::version), ["1.0", ""]);
        assert_eq!(std::thread::spawn(|| shop::db::version(2)).join().unwrap(), "2.0");
    }

    #[tokio::test]
    async fn a_wrapping_one_records_and_is_open_to_rules() {
        let mut database = FakeDatabase::wrapping(db::Database::open("a").unwrap());
        call_to(&database).row(9).returns(Some("far".into()));
        database.insert("b").await;
        assert_eq!([database.row(1), database.row(9)], [Some("b"), Some("far")]);
        call_to(&database).insert("b").must_have_happened_once();
        assert_eq!(db::Database::from(database).rows, ["a", "b"]);
    }

    #[test]
    fn a_fake_has_no_real_value() {
        assert!(failure(|| FakeDatabase::fake().rows.len()).contains("this double is a fake"));
    }

    #[test]
    fn a_generic_one_has_its_struct_s_traits() {
        let (real, mut fake) = (FakeShelf::from(db::Shelf(vec![1, 3, 2])), FakeShelf::<u8>::fake());
        assert_eq!((real.top(), format!("{real:?}")), (Some(3), "Shelf([1, 3, 2])".into()));
        assert!(real == real.clone() && real != fake);
        assert_eq!(real.collect::<Vec<u8>>(), [2, 3, 1]);
        call_to(&fake).next().returns_once(Some(4));
        assert_eq!((fake.next(), fake.next()), (Some(4), None));
    }

    #[test]
    fn files_and_instants_work_as_the_real_ones_do() {
        let path = std::env::temp_dir().join(format!("fakegen-double-{}", std::process::id()));
        let mut options = doubled::fs::OpenOptions::new();
        options.create(true).write(true).open(&path).unwrap().write_all(b"tea").unwrap();
        let mut text = String::new();
        doubled::fs::File::open(&path).unwrap().read_to_string(&mut text).unwrap();
        doubled::fs::remove_file(&path).unwrap();
        assert_eq!((&*text, path.exists()), ("tea", false));

        let (start, second) = (doubled::time::Instant::now(), Duration::from_secs(1));
        assert!(start + second > start && (start + second) - start == second);

        let _files = FakeFile::statics();
        doubled::fs::File::create(&path).unwrap().write_all(b"tea").unwrap();
        assert!(!path.exists());
    }
}

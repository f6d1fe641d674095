// A program that names std and a dependency in several ways, for the setting `everywhere`.

pub mod notes {
    use std::time::Instant;

    pub trait Journal {
        fn last(&self, client: &web::Client) -> Instant;
    }

    pub fn read() -> String {
        ::std::fs::read_to_string("notes").unwrap_or_default()
    }

    pub fn send(file: std::fs::File) {
        web::upload(file);
    }
}

pub mod opted_out {
    #[cfg(test)]
    use crate::fakes::real::std;

    pub trait Timer {
        fn started(&self) -> std::time::Instant;
    }

    pub fn read() -> String {
        std::fs::read_to_string("notes").unwrap_or_default()
    }
}
